import { mkdirSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { rgbaFromGray } from '../../core/base/image/image.ts';
import { parseMountFile } from '../../core/io/files/mount-file.ts';
import { SIMULATED_CAMERAS } from '../../core/simulate/cameras.ts';
import { afterTurns } from '../../core/simulate/mount.ts';
import { BoardRenderer } from '../../core/simulate/render.ts';
import { observe } from '../../core/simulate/views.ts';
import { placeBoard } from '../../core/targets/placement.ts';
import { pixelsOf } from '../../core/targets/view.ts';
import { encodePng } from '../../electron/images/encode.ts';
import {
  adjustLive,
  dropPaths,
  goHome,
  launchBrowser,
  openPage,
  openStep,
  senderTo,
  serve,
  simulate,
} from '../support/app.ts';
import { needBrowser } from '../support/needs.ts';
import { download, sessionIdOf } from '../support/page.ts';
import { scratchFolder } from '../support/scratch.ts';
import { readTurn } from '../support/turns.ts';

const chromium = needBrowser();
const scratch = scratchFolder();
const KNOBS = {
  right: ['Move right', 1],
  left: ['Move right', -1],
  down: ['Move down', 1],
  up: ['Move down', -1],
  'toward the right': ['Tilt toward the right', 1],
  'toward the left': ['Tilt toward the right', -1],
  'toward the bottom': ['Tilt toward the bottom', 1],
  'toward the top': ['Tilt toward the bottom', -1],
};

async function turnKnob(page, label, amount) {
  const knob = page.getByLabel(label, { exact: true });
  await knob.fill(String(Number((Number(await knob.inputValue()) + amount).toFixed(2))));
}

/** The instruction, once the frames in flight have gone by and the gauge has pooled enough of the next. */
async function settledInstruction(page) {
  for (let frame = 0; frame < 6; frame++) await page.waitForResponse(/frame\?purpose=adjust/);
  const heading = page.getByRole('heading', { level: 1 }).filter({ hasNotText: /^Keep everything still/ });
  return heading.textContent();
}

async function captureAndCheck(page) {
  await page.getByRole('link', { name: 'Finish' }).click();
  await expect
    .poll(() => page.getByRole('group', { name: 'Views' }).getByRole('button').count(), { timeout: 120_000 })
    .toBeGreaterThanOrEqual(6);
  await page.getByRole('button', { name: 'Check the alignment' }).click();
}

describe.skipIf(!chromium)('alignment in the app', () => {
  let browser, lab;
  beforeAll(async () => {
    [browser, lab] = await Promise.all([launchBrowser(chromium), serve(scratch.path('data'))]);
  });
  afterAll(() => Promise.all([browser?.close(), lab?.stop()]));

  test(
    'a misaligned mirror is never called aligned, and following the screen aligns it',
    { timeout: 400_000 },
    async () => {
      const { page, problems } = await openPage(browser, lab.url);
      await simulate(page, 'Live mirror');
      await adjustLive(page);
      for (const [label, amount] of [
        ['Tilt toward the bottom', 2],
        ['Move right', 0.6],
        ['Move down', -0.4],
      ])
        await turnKnob(page, label, amount);
      expect(await settledInstruction(page)).toMatch(/^Tilt the mirror [\d.]+° toward the top/);
      await captureAndCheck(page);
      await page.getByRole('link', { name: 'Check Not aligned' }).waitFor();

      await adjustLive(page);
      for (let round = 0; round < 5; round++) {
        const steps = [...(await settledInstruction(page)).matchAll(/([\d.]+)(?: mm|°) ((?:toward the )?\w+)/g)];
        for (const [, amount, direction] of steps)
          await turnKnob(page, KNOBS[direction][0], KNOBS[direction][1] * Number(amount));
      }
      expect(await settledInstruction(page)).toBe('The mirror is within tolerance.');
      expect(Math.abs(Number(await page.getByLabel('Tilt toward the bottom').inputValue()))).toBeLessThan(0.2);
      await captureAndCheck(page);
      await page.getByText('The optics are aligned').waitFor();
      expect(await page.getByRole('table', { name: 'Before and after' }).innerText()).toMatch(
        /Check\s+Not aligned\s+Aligned[^]*Tilt, °\s+2\s+0\.\d/,
      );
      expect(problems).toEqual([]);
      await page.close();
    },
  );

  test(
    'three screws are taught, and the screen alone then aligns the mirror in six turns',
    { timeout: 400_000 },
    async () => {
      const { page, problems } = await openPage(browser, lab.url);
      await simulate(page, 'Live mirror');
      await adjustLive(page);
      await page.getByRole('button', { name: 'Upset the screws' }).click();
      await captureAndCheck(page);
      await page.getByRole('link', { name: 'Check Not aligned' }).waitFor();
      await adjustLive(page);
      let turnCount = 0;
      const follow = async (sentence) => {
        const { name, turns } = readTurn(sentence);
        const screw = page.getByRole('slider', { name: `Screw ${name}` });
        await screw.fill(String(Number(await screw.inputValue()) + turns));
        turnCount++;
      };
      for (const name of ['A', 'B', 'C']) {
        await page.getByLabel('The screw’s name').fill(name);
        await page.getByRole('button', { name: 'Teach this screw' }).click();
        await follow(await page.getByRole('heading', { name: /then press Done/ }).textContent());
        await page.getByRole('button', { name: 'Done' }).click();
        await page
          .getByRole('term')
          .filter({ hasText: `Screw ${name}` })
          .waitFor();
      }
      for (let sentence; turnCount < 6 && readTurn((sentence = await settledInstruction(page)));)
        await follow(sentence);
      await page.getByRole('heading', { name: 'The mirror is within tolerance.' }).waitFor();
      expect(turnCount).toBeGreaterThan(3);

      const id = sessionIdOf(page);
      const { settings } = await (await senderTo(lab.url)('GET', `sessions/${id}`)).json();
      const { tiltDeg, offsetMm } = afterTurns(settings.benchMirror, settings.benchScrews);
      expect(Math.hypot(...settings.benchMirror.tiltDeg)).toBeGreaterThan(0.4);
      expect(Math.hypot(...tiltDeg)).toBeLessThan(0.2);
      expect(Math.hypot(offsetMm[0], offsetMm[1])).toBeLessThan(0.1);
      expect(parseMountFile(await download(page, 'Save the mount'))).toEqual(settings.mount);

      await goHome(page);
      await simulate(page, 'Live mirror');
      await adjustLive(page);
      await page.getByLabel('Screws', { exact: true }).selectOption(id);
      await page.getByRole('slider', { name: 'Screw C' }).fill('-2');
      const { name, turns } = readTurn(await page.getByRole('heading', { name: /^Screw/ }).textContent());
      expect([name, turns]).toEqual(['C', expect.closeTo(2, 0)]);
      expect(problems).toEqual([]);
      await page.close();
    },
  );

  test('the rim is found, and can be dragged', async () => {
    const { page } = await openPage(browser, lab.url);
    await simulate(page, 'Mirror photos');
    await openStep(page, 'Check');
    await page.getByText('About (482.4, 397.2), the centre of the rim.').waitFor();
    const { x, y } = await page.getByRole('button', { name: 'Move the rim' }).boundingBox();
    await page.mouse.move(x + 12, y + 12);
    await page.mouse.down();
    await page.mouse.move(x + 42, y + 12, { steps: 3 });
    await page.mouse.up();
    await page.getByRole('button', { name: 'Check again' }).click();
    await page.getByText(/^About \(53\d\.\d, 397\.2\)/).waitFor();
    await page.getByRole('link', { name: 'Check Not aligned' }).waitFor();
    await page.close();
  });

  test('clicks snap to corners, and an unknown point is measured from five known ones', async () => {
    const camera = {
      ...SIMULATED_CAMERAS.fisheye,
      parameters: { ...SIMULATED_CAMERAS.fisheye.parameters, cx: 479.5, cy: 399.5 },
    };
    const board = { size: [5, 4], squareMm: 1 };
    const places = [
      [0, 0, 0],
      [4, 0, 0],
      [4, 3, 0],
      [0, 3, 0],
      [1, 1, 0],
      [3, 1, 0],
    ];
    const poses = [0.2, 1.8].map((azimuthRad) =>
      placeBoard(board, { offAxisRad: 0.6, azimuthRad, distanceMm: 3.4, tiltRad: 0.2, tiltAzimuthRad: 0, rollRad: 0 }),
    );
    mkdirSync(scratch.path('scene'));
    poses.forEach((pose, i) =>
      scratch.write(`scene/${i}.png`, encodePng(rgbaFromGray(new BoardRenderer(camera).render(board, pose)))),
    );
    const { page, problems } = await openPage(browser, lab.url);
    await page.getByText('Or drop photos').waitFor();
    await dropPaths(page, [scratch.path('scene')]);
    await page.getByText('found in 2 of 2').waitFor();
    await openStep(page, 'Measure');
    for (const [i, pose] of poses.entries()) {
      await page.getByTitle(`${i}.png`).click();
      for (const [k, [u, v]] of pixelsOf(observe(camera, '', places, pose)).entries()) {
        const box = await page.getByRole('img', { name: new RegExp(`^${i}.png, with ${k} mark`) }).boundingBox();
        const scale = box.height / 800;
        await page.mouse.click(box.x + box.width / 2 + (u - 479.5) * scale + 2, box.y + (v + 0.5) * scale - 2);
      }
    }
    for (const [k, [x, y]] of places.slice(0, 5).entries())
      await page.getByLabel(`Place of point ${k + 1}`).fill(`${x} ${y}`);
    await page.keyboard.press('Tab');
    const [, x, y] = String(await download(page, 'Save the points'))
      .trim()
      .split('\n')
      .at(-1)
      .split(',')
      .map(Number);
    expect([x, y]).toEqual([expect.closeTo(3, 1.5), expect.closeTo(1, 1.5)]);
    expect(problems).toEqual([]);
    await page.close();
  });
});
