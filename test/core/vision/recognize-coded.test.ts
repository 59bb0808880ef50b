// The prints are OpenCV's own drawings, so what is recognised is checked against it and not against our artwork.
import { describe, expect, test } from 'vitest';
import { Random } from '../../../core/base/math/random.ts';
import { SIMULATED_BOARD, SIMULATED_CAMERAS } from '../../../core/simulate/cameras.ts';
import { BoardRenderer } from '../../../core/simulate/render.ts';
import { randomPoses } from '../../../core/simulate/views.ts';
import { placeBoard } from '../../../core/targets/placement.ts';
import { formatTarget, parseTarget } from '../../../core/targets/target.ts';
import { correctCoded, recognizeCoded } from '../../../core/vision/detect/coded/recognize-coded.ts';
import { surveyMarkers } from '../../../core/vision/detect/coded/survey-markers.ts';
import { aprilGrid, boardOf, flipped, inverted, printOf } from '../../support/coded.ts';

const camera = SIMULATED_CAMERAS.pinhole;
const renderer = new BoardRenderer(camera);

/** Nearly square on, and half as wide as the picture. */
async function photoOf(target, options = {}, rollRad = 0.3) {
  const board = boardOf(target);
  const distanceMm =
    (camera.parameters.fx * 30 * Math.max(...(target.squares ?? board.size.map((n) => n * 0.8)))) / 480;
  const pose = placeBoard(board, {
    offAxisRad: 0,
    azimuthRad: 0,
    distanceMm,
    tiltRad: 0.3,
    tiltAzimuthRad: 1,
    rollRad,
  });
  return renderer.render(board, pose, {}, await printOf(target, options));
}

function cropped({ width, data }, [left, top, right, bottom]) {
  const across = right - left;
  const pixels = new Uint16Array(across * (bottom - top));
  return {
    width: across,
    height: bottom - top,
    data: pixels.map((_, i) => data[(top + Math.floor(i / across)) * width + left + (i % across)]),
  };
}

const surveysOf = (images) => Promise.all(images.map(surveyMarkers));
const namesIn = async (images) => recognizeCoded(await surveysOf(images)).map(({ target }) => formatTarget(target));

test.each([
  ['charuco:7x5:4X4_50', {}],
  ['charuco:7x5:4X4_50:17', {}],
  ['charuco:6x7:5X5_100:40', { share: 0.6 }],
  ['charuco:7x6:6X6_250:100', { legacy: true }],
  ['charuco:6x4:7X7_1000:300', { legacy: true }],
  ['charuco:5x7:ARUCO_ORIGINAL', {}],
  ['charuco:5x4:APRILTAG_36h11', {}],
  ['charuco:5x4:APRILTAG_16h5:3', {}],
  ['aprilgrid:4x3', {}],
  ['aprilgrid:5x4:20', {}],
  ['aprilgrid:3x4:7', {}],
])('%s is recognised from one photo, inverted or mirrored too', async (text, options) => {
  const photo = await photoOf(parseTarget(text), options);
  for (const image of [photo, inverted(photo), flipped(photo)]) expect(await namesIn([image])).toEqual([text]);
});

test.each([0.15, 0.25, 0.333, 0.6])("an AprilGrid's spacing of %d is measured", async (spacing) => {
  const [{ target }] = recognizeCoded(await surveysOf([await photoOf(aprilGrid(4, 3, spacing))]));
  expect(target.spacing).toBeCloseTo(spacing, spacing === 0.333 ? 2 : 9);
});

test('a board is recognised through a fisheye', async () => {
  const [target, fisheye] = [parseTarget('charuco:7x6:4X4_50:5'), SIMULATED_CAMERAS.fisheye];
  const [wide, print] = [new BoardRenderer(fisheye), await printOf(target)];
  const poses = randomPoses(fisheye, boardOf(target), 3, new Random(4));
  expect(await namesIn(poses.map((pose) => wide.render(boardOf(target), pose, {}, print)))).toEqual([
    formatTarget(target),
  ]);
});

test('parts of a board give the whole, and one part says that there may be more', async () => {
  const photo = await photoOf(parseTarget('charuco:11x10:4X4_100:9'), {}, 0);
  const parts = [
    [0, 0, 500, 380],
    [440, 330, 960, 720],
  ].map((box) => cropped(photo, box));
  const surveys = await surveysOf(parts);
  expect(recognizeCoded(surveys)).toMatchObject([{ target: { squares: [11, 10], firstId: 9 }, showsLastRow: true }]);
  expect(recognizeCoded(surveys.slice(0, 1))).toMatchObject([{ showsLastRow: false }]);
  expect(correctCoded(parseTarget('charuco:11x10:4X4_100'), surveys.slice(0, 1)).target.squares).toEqual([11, 10]);
});

test('two boards of one design are told apart by their ids, each with the photos that show it', async () => {
  const texts = ['charuco:7x5:4X4_50:17', 'charuco:7x5:4X4_50'];
  const [later, first] = await Promise.all(texts.map((text) => photoOf(parseTarget(text))));
  const surveys = await surveysOf([later, first, later]);
  const found = recognizeCoded(structuredClone(surveys));
  expect(found.map(({ target }) => formatTarget(target))).toEqual(texts);
  expect(found[0].outlines.map((pixels) => pixels?.length ?? null)).toEqual([17, null, 17]);
  expect(correctCoded(parseTarget(texts[1]), surveys).warnings).toEqual([]);
});

test('a plain checkerboard and an empty room hold no markers', async () => {
  const [pose] = randomPoses(camera, SIMULATED_BOARD, 1, new Random(1));
  expect(await namesIn([pose, null].map((each) => renderer.render(SIMULATED_BOARD, each)))).toEqual([]);
});

describe('a stated target is corrected', () => {
  test.each([
    ['charuco:7x5:4X4_250', 'charuco:7x5:4X4_250:17', /start at id 17, not 0/],
    ['charuco:7x5:4X4_250:17', 'charuco:7x5:4X4_250', /start at id 0, not 17/],
    ['aprilgrid:5x4', 'aprilgrid:5x4:20', /start at id 20, not 0/],
    ['charuco:7x5:4X4_250', 'charuco:8x6:4X4_250', /7×5 counts the board's inner corners. It has 8×6 squares/],
    ['charuco:5x7:4X4_250', 'charuco:8x6:4X4_250', /5×7 counts the board's inner corners/],
    ['charuco:7x5:6X6_250', 'charuco:7x5:5X5_50', /from 5X5_50, not 6X6_250/],
    ['aprilgrid:6x6', 'aprilgrid:4x3', /4×3 tags, not 6×6/],
  ])('from %s to %s', async (stated, printed, warning) => {
    const surveys = await surveysOf([await photoOf(parseTarget(printed))]);
    expect(correctCoded(parseTarget(stated), surveys)).toEqual({
      target: parseTarget(printed),
      warnings: [expect.stringMatching(warning)],
    });
    expect(correctCoded(parseTarget(printed), surveys).warnings).toEqual([]);
  });

  test('but not because something straight hides a row in one photo of many', async () => {
    const stated = aprilGrid(4, 4);
    const [survey] = await surveysOf([await photoOf({ ...aprilGrid(4, 2), firstId: 4 })]);
    const cutOff = {
      patches: survey.patches.map((patch) => ({
        ...patch,
        sides: patch.sides.map((side) => ({ ...side, isBoardEdge: false })),
      })),
    };
    expect(correctCoded(stated, [survey, cutOff, cutOff, cutOff]).warnings).toEqual([]);
    expect(correctCoded(stated, [survey]).target).toEqual({ ...aprilGrid(4, 2), firstId: 4 });
  });

  test('but not into another kind', async () => {
    const [stated, surveys] = [parseTarget('charuco:7x5:4X4_50'), await surveysOf([await photoOf(aprilGrid(4, 3))])];
    expect(correctCoded(stated, surveys)).toEqual({ target: stated, warnings: [] });
  });
});
