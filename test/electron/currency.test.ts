// No result, and no certificate, may pass for something that it is not.
import { copyFileSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { startLab } from '../../electron/api/server.ts';
import { boresight, boresightJson, ROOT } from '../support/app.ts';
import { clientOf } from '../support/lab.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
const fixture = (name) => join(ROOT, 'test', 'fixtures', name);
// Written by the first release, which calls all three of its results current: a check from marks, another whose fourth mark
// was then moved by (+40, −40), and a rig.
const [IN_PLACE, MOVED, RIG] = [1, 2, 3];
mkdirSync(scratch.path('data'));
copyFileSync(fixture('database-2-marks.sqlite'), scratch.path('data', 'boresight.sqlite'));
const lab = await startLab({ dataDir: scratch.path('data') });
const { send, json, settled, run } = clientOf(lab.url);
afterAll(() => lab.close());

const isStale = async (id, kind = 'alignment') => (await settled(id)).results[kind][0].stale;
const certificate = (id) => send('GET', `sessions/${id}/certificate?format=html`);
const importFile = async (bytes) => (await json('POST', 'sessions/import?name=a.boresight', bytes)).id;
const copyOf = async (id) =>
  importFile(Buffer.from(await (await send('GET', `sessions/${id}/session.boresight`)).arrayBuffer()));

async function changeMarks(id, change) {
  const { marks } = (await settled(id)).settings;
  change(marks, Object.keys(marks[0].pixels)[0]);
  await send('PATCH', `sessions/${id}/settings`, { marks });
}

const move = (du, dv) => (marks, view) => {
  const [u, v] = marks[3].pixels[view];
  marks[3].pixels[view] = [u + du, v + dv];
};

describe('a result of the first release', () => {
  test('stays current, here and in a session file, unless its marks had moved', async () => {
    const own = [await isStale(IN_PLACE), await isStale(RIG, 'rig'), await isStale(MOVED)];
    const copied = [
      await isStale(await copyOf(IN_PLACE)),
      await isStale(await copyOf(RIG), 'rig'),
      await isStale(await copyOf(MOVED)),
    ];
    expect([own, copied]).toEqual([
      [false, false, true],
      [false, false, true],
    ]);
    expect(await isStale(await importFile(readFileSync(fixture('session-1-mark-moved.boresight'))))).toBe(true);
  });

  test('is current again when the mark goes back, and minds no mark that it did not use', async () => {
    await changeMarks(MOVED, move(-40, 40));
    await changeMarks(MOVED, (marks, view) => marks.push({ name: 'unknown', place: null, pixels: { [view]: [5, 5] } }));
    expect(await isStale(MOVED)).toBe(false);
  });
});

test.each([
  ['a mark moves by (+40, −40)', move(40, -40)],
  ['two marks swap places', ([a, b]) => ([a.place, b.place] = [b.place, a.place])],
])('a result is stale, and is not certified, when %s', async (_, change) => {
  const id = await copyOf(IN_PLACE);
  await run(id, 'alignment');
  expect((await certificate(id)).status).toBe(200);
  await changeMarks(id, change);
  expect([await isStale(id), (await (await certificate(id)).json()).error]).toEqual([
    true,
    expect.stringMatching(/stale/),
  ]);
});

describe('a certificate', () => {
  const wordsOf = (html) => html.replace(/<(style|svg)[^]*?<\/\1>|<[^>]*>/g, ' ').replace(/\s+/g, ' ');
  const textOf = async (id) => wordsOf(await (await certificate(id)).text());
  async function adjust(id, before = null, after = null) {
    const adjustments = [
      ...(await settled(id)).settings.adjustments,
      { at: new Date().toISOString(), lastViewId: 0, before, after },
    ];
    await send('PATCH', `sessions/${id}/settings`, { adjustments });
  }
  async function unchecked() {
    const { id } = await json('POST', 'sessions', { imageSize: [960, 800] });
    const points = await (await send('GET', `sessions/${IN_PLACE}/points.csv`)).text();
    await send('POST', `sessions/${id}/files?name=a.csv`, Buffer.from(points));
    return id;
  }
  const check = async (id, epsilon) =>
    send('PATCH', `sessions/${id}/settings`, { epsilon }).then(() => run(id, 'alignment'));

  test('says of optics that nobody has adjusted that they are left as found', async () => {
    const id = await unchecked();
    await check(id, 0.01);
    expect(await textOf(id)).toContain('the values as found are the values as left');
  });

  test('tells of a live adjustment that had no check before it', async () => {
    const id = await unchecked();
    await adjust(id, '2.0°, 0.72 mm', '0.05°, 0.03 mm');
    await check(id, 0.01);
    const text = await textOf(id);
    expect(text).toMatch(/Asymmetry P Not measured \S+: /);
    expect(text).toMatch(/As found As left Check Not checked \w/);
    expect(text).toMatch(/adjusted on \d{4}-.*read 2.0°, 0.72 mm at first, and 0.05°, 0.03 mm at the end/);
  });

  test('takes "As found" from before the first adjustment, not from between two', async () => {
    const id = await unchecked();
    for (const epsilon of [0.011, 0.022, 0.033]) {
      if (epsilon > 0.011) await adjust(id);
      await check(id, epsilon);
    }
    expect(await textOf(id)).toMatch(/against 0.011 \S+ against 0.033.*adjusted on.*adjusted on/);
  });

  test('from --after alone does not call it "As found"', async () => {
    const points = scratch.write('points.csv', await (await send('GET', `sessions/${IN_PLACE}/points.csv`)).text());
    const after = scratch.write(
      'after.json',
      JSON.stringify(boresightJson('align', points, '--image-size', '960x800')),
    );
    boresight('report', '--after', after, '-o', scratch.path('c.html'));
    expect(wordsOf(readFileSync(scratch.path('c.html'), 'utf8'))).toMatch(
      /As found As left Check Not checked.*were adjusted\./,
    );
  });
});
