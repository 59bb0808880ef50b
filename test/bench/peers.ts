// Halves of the real sets, calibrated from the same corners by Boresight, OpenCV 5 and mrcal.
import { join } from 'node:path';
import { loadViews } from '../../cli/inputs/views.ts';
import { verifyCamera } from '../../core/assess/compare/verify.ts';
import { median } from '../../core/base/math/statistics.ts';
import { calibrate } from '../../core/estimate/intrinsics/calibrate.ts';
import { LENS_SETS } from '../support/datasets.ts';
import { halvesOf, scoresBetween } from '../support/halves.ts';
import { needDatasets, needMrcal, needOpenCv5 } from '../support/needs.ts';
import { mrcalPinholeOfEach, mrcalSpline, openCvCameraOfEach } from '../support/peer-cameras.ts';
import { geometricMean, printTable } from './measure.ts';

const [data, openCv, mrcal] = [needDatasets('boards'), needOpenCv5(), needMrcal()];
const TOOLS = ['Boresight', 'OpenCV 5', 'mrcal'];
/** mrcal's splines are slow to fit, and only the ordinary lenses' errors need many splits. */
const SPLITS = { pinhole: 20, 'kannala-brandt': 4 };
const KNOTS = [7, 10];

/** A camera that is missing, or that cannot place every view, is infinitely wrong. */
function heldOutPx(camera, views) {
  try {
    const verified = verifyCamera(camera, views, camera.imageSize);
    return verified.views.every(({ used }) => used) ? verified.rms : Infinity;
  } catch {
    return Infinity;
  }
}

async function compareOn({ name, model }) {
  const {
    board: size,
    imageSize,
    rims,
    ...loaded
  } = await loadViews([join(data, 'boards', name)], { json: true }, { withRims: true });
  // mrcal takes only whole boards.
  const views = loaded.views.filter(({ pointNames }) => pointNames.length === size[0] * size[1]);
  const { focal, fieldOfViewDeg } = calibrate(views, imageSize, { rims });
  const given = { model, imageSize, focalPx: Math.round(focal.px), board: { size, squareMm: 30 } };
  const halves = Array.from({ length: SPLITS[model] }, (_, seed) => halvesOf(views, seed + 1)).flat();
  const scored = (cameras) => ({ cameras, px: median(cameras.map((camera, i) => heldOutPx(camera, halves[i ^ 1]))) });
  const splineWith = (knots) => (half) =>
    mrcalSpline(mrcal, { views: half, imageSize }, given.board, {
      ...{ focalPx: given.focalPx, order: 3, knotsX: knots, knotsY: knots },
      fovXDeg: Math.round(fieldOfViewDeg.across),
    });
  const mrcals =
    model === 'pinhole'
      ? [mrcalPinholeOfEach(mrcal, halves, given)]
      : KNOTS.map((knots) => halves.map(splineWith(knots)));
  const tools = [
    scored(halves.map((half) => calibrate(half, imageSize, { rims }))),
    scored(openCvCameraOfEach(openCv, halves, given)),
    mrcals.map(scored).sort((a, b) => a.px - b.px)[0],
  ];
  return { name, model, tools };
}

if (data && openCv && mrcal) {
  const sets = [];
  for (const set of LENS_SETS) sets.push(await compareOn(set));
  const inPx = (values) => values.map((px) => (Number.isFinite(px) ? px.toFixed(3) : 'fails'));
  printTable(
    'Error on the other half, px',
    ['Set', ...TOOLS],
    [
      ...sets.map(({ name, tools }) => [name, ...inPx(tools.map(({ px }) => px))]),
      ['Geometric mean', ...inPx(TOOLS.map((_, tool) => geometricMean(sets.map(({ tools }) => tools[tool].px))))],
    ],
  );
  const ordinary = sets.filter(({ model }) => model === 'pinhole');
  printTable(
    'Differences between halves, in stated errors',
    ['Tool', 'Median, σ', 'Beyond 3σ'],
    TOOLS.map((name, tool) => {
      const scores = ordinary.flatMap(({ tools }) =>
        tools[tool].cameras.flatMap((camera, i, all) => (i % 2 === 0 ? scoresBetween(camera, all[i + 1]) : [])),
      );
      const beyond = scores.filter((score) => score > 3).length / scores.length;
      return [name, median(scores).toFixed(2), `${(100 * beyond).toFixed(1)}%`];
    }),
  );
}
