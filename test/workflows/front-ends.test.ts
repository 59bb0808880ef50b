// The library, the command line and the lab give one result for one input, to the last digit.
import { mkdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { briefFrames } from '../../cli/outputs/rig-summary.ts';
import { compose } from '../../core/base/geometry/pose.ts';
import { createGray, rgbaFromGray } from '../../core/base/image/image.ts';
import { Random } from '../../core/base/math/random.ts';
import * as library from '../../core/index.ts';
import { SIMULATED_BOARD, SIMULATED_CAMERAS } from '../../core/simulate/cameras.ts';
import { BoardRenderer } from '../../core/simulate/render.ts';
import { rigPoses, SIMULATED_RIGS } from '../../core/simulate/rigs.ts';
import { SceneryRenderer } from '../../core/simulate/scenery.ts';
import { NORMAL_EXPOSURE } from '../../core/simulate/sensor.ts';
import { cameraFromRoom, SCENE_SAMPLES } from '../../core/simulate/stand.ts';
import { observationsOf } from '../../core/workflows/observations.ts';
import { startLab } from '../../electron/api/server.ts';
import { encodePng } from '../../electron/images/encode.ts';
import { boresight, boresightJson } from '../support/app.ts';
import { asJson, labAt, photosIn, runRecipe } from '../support/front-ends.ts';
import { writeCamera } from '../support/scene-sets.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
const running = await startLab({ dataDir: scratch.path('data') });
const lab = labAt(running.url);
afterAll(() => running.close());

const pngOf = (gray) => encodePng(rgbaFromGray(gray));
/** The commands leave each view's residuals out. */
const briefly = ({ views, ...result }) => ({
  ...result,
  views: views.map(({ name, used, rms, reason, cameraFromTarget }) => ({ name, used, rms, reason, cameraFromTarget })),
});

describe('photos of a board', () => {
  const folder = scratch.photos('fisheye', 'fisheye', 6);
  // These come first, where they would take the places of all the photos that are searched for a rim.
  for (const letter of 'abcde') scratch.write(`fisheye/0${letter}.png`, `nonsense ${letter}`);
  scratch.write('fisheye/7.png', pngOf(createGray(...SIMULATED_CAMERAS.fisheye.imageSize)));
  let observations, session;

  beforeAll(async () => {
    observations = await library.detectTarget(photosIn(folder), { squareMm: 30 });
    session = await lab.sessionOf(folder, { squareMm: 30 });
  });

  test.each([
    ['the field found', null, []],
    ['a field given', [0, 300], ['--field', '0,300']],
  ])('give one calibration, with %s', async (_, fieldRadii, flags) => {
    const calibration = asJson(library.calibrateIntrinsics(observations, { fieldRadii }));
    const { guidance, ...camera } = calibration;
    expect(guidance.field.center).toEqual(observations.rims.outer.center);
    expect([camera.viewsUsed, camera.views.length]).toEqual([6, 12]);
    await lab.send('PATCH', `sessions/${session}/settings`, { fieldRadii });
    expect(await lab.resultOf(session, 'calibration')).toEqual(calibration);
    expect(boresightJson('calibrate', folder, '--square', '30', ...flags)).toMatchObject({
      ...briefly(camera),
      field: guidance.field,
      uncertaintyPx: guidance.uncertaintyPx,
    });
  });

  test('give one alignment', async () => {
    const alignment = asJson(library.measureAlignment(observations));
    expect([alignment.centerSource, alignment.views.length]).toEqual(['rim', 12]);
    expect(await lab.resultOf(session, 'alignment')).toEqual(alignment);
    expect(boresightJson('align', folder, '--square', '30')).toMatchObject(alignment);
  });

  test('give one verification', async () => {
    const file = writeCamera(scratch.path('fisheye.json'), SIMULATED_CAMERAS.fisheye);
    const camera = library.parseCameraFile(readFileSync(file));
    const verification = asJson(library.verifyIntrinsics(observations, camera));
    expect([verification.verdict, verification.views.length]).toEqual(['pass', 12]);
    expect(await lab.json('POST', 'verifications', { sessionId: session, camera })).toEqual(verification);
    expect(boresightJson('verify', folder, '--square', '30', '--camera', file)).toEqual(briefly(verification));
  });

  test('give the command’s camera file by the recipe in the docs', () => {
    const [photos, file] = [scratch.photos('recipe photos', 'fisheye', 6), scratch.path('camera.json')];
    boresight('calibrate', photos, '--square', '30', '-o', file);
    expect(runRecipe(photos, scratch.path('recipe'))).toEqual(JSON.parse(readFileSync(file, 'utf8')));
  });
});

describe('a rig', () => {
  const cameras = SIMULATED_RIGS.stereo;
  const names = cameras.map(({ name }) => name);
  const folders = names.map((name) => scratch.path(name));
  const newRig = async () => {
    const { id } = await lab.json('POST', 'sessions/rig', { name: 'Rig', cameras: names });
    return lab.settled(id);
  };

  beforeAll(() => {
    const poses = rigPoses(cameras, SIMULATED_BOARD, 6, new Random(1));
    cameras.forEach((camera, i) => {
      const renderer = new BoardRenderer(camera);
      mkdirSync(folders[i]);
      poses.forEach((pose, seed) => {
        const image = renderer.render(SIMULATED_BOARD, compose(camera.cameraFromRig, pose), { seed });
        scratch.write(`${names[i]}/${seed}.png`, pngOf(image));
      });
    });
    scratch.write(`${names[1]}/6.png`, 'nonsense');
  });

  test('gives one result', async () => {
    const observed = [];
    for (const [i, name] of names.entries())
      observed.push({ name, ...(await library.detectTarget(photosIn(folders[i]), { squareMm: 30, withRims: false })) });
    const rig = asJson(library.calibrateExtrinsics(observed));
    expect(rig.warnings).toContainEqual(expect.stringContaining(`${names[1]}: 6.png is skipped`));
    const { id, cameraIds } = await newRig();
    await lab.send('PATCH', `sessions/${id}/settings`, { squareMm: 30 });
    for (const [i, folder] of folders.entries()) await lab.addPhotos(cameraIds[i], folder);
    expect(await lab.resultOf(id, 'rig')).toEqual(rig);
    expect(boresightJson('rig', ...folders, '--square', '30')).toMatchObject(
      asJson({ ...rig, frames: briefFrames(rig) }),
    );
  });

  test('reads a camera that saw only a part of the board on the whole one', async () => {
    const [whole, other] = await Promise.all(
      folders.map((folder) => library.detectTarget(photosIn(folder), { squareMm: 30, withRims: false })),
    );
    // The one view that stays whole is too large for the board that this camera infers by itself.
    const [first, ...rest] = other.detections;
    const cropped = ({ size, corners, ...grid }) => {
      const long = Number(size[1] > size[0]);
      const kept = size.with(long, size[long] - 2);
      return { ...grid, size: kept, corners: corners.filter((corner) => corner[long] < kept[long]) };
    };
    const detections = [first, ...rest.map((each) => ({ ...each, grid: each.grid && cropped(each.grid) }))];
    const partial = observationsOf(detections, { squareMm: 30 });
    expect(partial.views).toHaveLength(5);
    const rig = library.calibrateExtrinsics([whole, partial].map((own, i) => ({ ...own, name: names[i] })));
    expect(rig.cameras[1].viewsUsed).toBe(6);
  });

  test('is refused by all three when photos count squares and a points file does not', async () => {
    const [first, { views, imageSize }] = await Promise.all(
      folders.map((folder, i) => library.detectTarget(photosIn(folder), { squareMm: i ? 30 : null, withRims: false })),
    );
    const refusal = /same unit of length/;
    const observed = [first, { views, imageSize }].map((own, i) => ({ ...own, name: names[i] }));
    expect(() => library.calibrateExtrinsics(observed)).toThrow(refusal);
    const points = scratch.write('points.csv', library.formatPoints(views));
    expect(boresight('rig', folders[0], points, '--image-size', imageSize.join('x'))).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(refusal),
    });
    const { id, cameraIds } = await newRig();
    await lab.addPhotos(cameraIds[0], folders[0]);
    await lab.send('PATCH', `sessions/${cameraIds[1]}/settings`, { imageSize });
    await lab.send('POST', `sessions/${cameraIds[1]}/files?name=points.csv`, readFileSync(points));
    await expect(lab.resultOf(id, 'rig')).rejects.toThrow(refusal);
  });
});

describe('photos of a scene', () => {
  const { model, imageSize, parameters } = SIMULATED_CAMERAS.pinhole;
  const camera = { model, imageSize, parameters };
  const folder = scratch.path('walk');
  let matched, session;

  beforeAll(async () => {
    const renderer = new SceneryRenderer(SIMULATED_CAMERAS.pinhole);
    mkdirSync(folder);
    SCENE_SAMPLES.walk.stands.slice(0, 4).forEach((stand, seed) => {
      const image = renderer.render(cameraFromRoom(SIMULATED_CAMERAS.pinhole, stand), { ...NORMAL_EXPOSURE, seed });
      scratch.write(`walk/${seed}.png`, encodePng(image));
    });
    scratch.write('walk/4.png', 'nonsense');
    matched = await library.matchPhotos(photosIn(folder));
    session = await lab.sessionOf(folder, { model: 'pinhole', sceneCamera: { name: 'Known', camera } });
  });

  test('give one self-calibration', async () => {
    const result = asJson(library.autocalibrate(matched, { model: 'pinhole' }));
    const { calibration, status, focal, advice, warnings } = result;
    expect(warnings).toEqual([expect.stringMatching(/^4.png is skipped/)]);
    expect(await lab.resultOf(session, 'selfcal')).toEqual(result);
    expect(boresightJson('selfcal', folder, '--model', 'pinhole')).toMatchObject({
      parameters: calibration.parameters,
      rms: calibration.rms,
      ...{ status, focal, advice, warnings },
    });
  });

  test('give one reconstruction, and one parallax', async () => {
    const [scene, pairs] = asJson([
      library.structureFromMotion(matched, camera),
      library.detectParallax(matched, camera),
    ]);
    expect(scene.points.length).toBeGreaterThan(100);
    expect(await lab.resultOf(session, 'reconstruction')).toEqual({ scene, pairs, problem: null });
    const file = writeCamera(scratch.path('pinhole.json'), camera);
    expect(boresightJson('reconstruct', folder, '--camera', file)).toEqual({ ...scene, points: scene.points.length });
    // Without --all, the command matches only neighbours, and so links other tracks.
    expect(boresightJson('parallax', folder, '--camera', file, '--all').pairs).toEqual(expect.arrayContaining(pairs));
  });
});
