// Every least-squares problem, against central differences taken through its blocks' own update rules.
import { describe, expect, test } from 'vitest';
import { compose, expandPose, transform } from '../../../core/base/geometry/pose.ts';
import { rayAt } from '../../../core/base/geometry/vector.ts';
import { Random } from '../../../core/base/math/random.ts';
import { IntrinsicsBlock } from '../../../core/camera/intrinsics-block.ts';
import { cameraOf, lensOf } from '../../../core/camera/models/camera.ts';
import { splinedModel } from '../../../core/camera/models/splined.ts';
import { beliefInAnyLens } from '../../../core/estimate/alignment/mirror/beliefs.ts';
import { fitMirror } from '../../../core/estimate/alignment/mirror/fit.ts';
import { mirrorProblem } from '../../../core/estimate/alignment/mirror/problem.ts';
import { COARSE_MODES, FINE_MODES } from '../../../core/estimate/bench/board-modes.ts';
import { RIGID, withModes } from '../../../core/estimate/bench/board-shape.ts';
import { FlatBoard } from '../../../core/estimate/bench/board.ts';
import { RIG_ORIGIN } from '../../../core/estimate/bench/reprojection.ts';
import { rigProblem } from '../../../core/estimate/bench/rig-problem.ts';
import { boardProblem } from '../../../core/estimate/intrinsics/board-problem.ts';
import { rayResiduals } from '../../../core/estimate/intrinsics/fit-to-rays.ts';
import { radialProblem } from '../../../core/estimate/intrinsics/radial.ts';
import { negateX } from '../../../core/estimate/rig/result.ts';
import { invariantProblem } from '../../../core/estimate/structure/invariant-problem.ts';
import { NormalEquations } from '../../../core/optimize/normal-equations.ts';
import { ParameterBlock } from '../../../core/optimize/parameter-block.ts';
import { priorOn } from '../../../core/optimize/prior.ts';
import { Problem } from '../../../core/optimize/problem.ts';
import { Jacobian, residualsOf } from '../../../core/optimize/residual-block.ts';
import { observe, randomPoses } from '../../../core/simulate/views.ts';
import { boardCorners } from '../../../core/targets/placement.ts';
import { bundleProblem } from '../../../core/vision/multiview/bundle-problem.ts';
import { pixelsOf } from '../../../core/targets/view.ts';
import { homogeneous } from '../../../core/vision/multiview/scene.ts';
import { CAMERAS, RIG } from '../../support/cameras.ts';
import { SPARSE_SPLINE, SPLINE_PARAMETERS } from '../../support/spline-model.ts';
import { LENS, MIRRORS, tracedViews } from '../../support/traced.ts';
import { IDEAL, MOTIONS, simulateTracks } from '../../support/tracks.ts';

const STEP = 1e-5;
/** Of a column's largest entry. Differences at this step are good to about a hundredth of that. */
const TOLERANCE = 1e-4;

function differences(block, k, read) {
  const saved = block.values.slice();
  // A coefficient such as a focal length needs a step of its own size, or rounding swamps the difference.
  const size = STEP * (block.values.length === block.coordinates.length ? Math.max(1, Math.abs(saved[k]) / 10) : 1);
  const [after, before] = [size, -size].map((amount) => {
    block.update(Float64Array.from(block.coordinates, (_, i) => (i === k ? amount : 0)));
    const values = read();
    block.values.set(saved);
    return values;
  });
  return Array.from(after, (value, i) => (value - before[i]) / (2 * size));
}

function columnOf(residualBlock, { columns, starts, stride, touched }, b, k) {
  const width = residualBlock.sparseWidths?.[b];
  return Array.from({ length: stride }, (_, row) => {
    const first = width * Math.floor(row / residualBlock.dimension);
    const column = width ? touched[b].subarray(first, first + width).indexOf(k) : k;
    return column < 0 ? 0 : columns[starts[b] + column * stride + row];
  });
}

function expectJacobians(residualBlocks) {
  let checked = 0;
  for (const residualBlock of residualBlocks) {
    const jacobian = new Jacobian().prepare(residualBlock);
    residualBlock.evaluate(new Float64Array(jacobian.stride), jacobian);
    residualBlock.blocks.forEach((block, b) => {
      for (const k of block.free) {
        const expected = differences(block, k, () => residualsOf(residualBlock));
        const gap = Math.max(
          ...columnOf(residualBlock, jacobian, b, k).map((value, row) => Math.abs(value - expected[row])),
        );
        const size = Math.max(...expected.map(Math.abs));
        expect(gap, `block ${b}, ${block.coordinates[k]}`).toBeLessThanOrEqual(TOLERANCE * size + 1e-4);
        checked += Number(size > 0);
      }
    });
  }
  expect(checked).toBeGreaterThan(residualBlocks.length);
}

/** The whole problem's gradient too, which takes in the loss, the weights and the numbering of the unknowns. */
function expectDerivatives(residualBlocks) {
  expectJacobians(residualBlocks);
  const problem = new Problem(residualBlocks);
  const equations = new NormalEquations(problem);
  const cost = equations.linearize();
  expect(cost).toBeCloseTo(problem.cost(), 6);
  for (const [block, first] of problem.firstUnknowns) {
    block.free.forEach((k, i) => {
      const [expected] = differences(block, k, () => [problem.cost() / 2]);
      expect(Math.abs(equations.gradient[first + i] - expected)).toBeLessThanOrEqual(
        1e-3 * (Math.abs(expected) + cost),
      );
    });
  }
}

const BOARD = { size: [4, 3], squareMm: 60 };
const filmed = { ...CAMERAS.pinhole, fieldDeg: [0, 70] };
const cameraFromTarget = randomPoses(filmed, BOARD, 2, new Random(1));
const viewsOf = (camera, poses = cameraFromTarget) =>
  poses.map((pose) =>
    observe({ ...camera, fieldDeg: [0, 180], imageSize: [1e4, 1e4] }, '', boardCorners(BOARD), pose, {
      px: 0.7,
      random: new Random(2),
    }),
  );
const HALF_TURNED = { turn: [-1, 0, 0, -1], placed: true };

/** With every mode, and an offset at every corner. */
function bowed(views) {
  const board = FlatBoard.of(views);
  const shape = withModes({ ...RIGID, board }, [...COARSE_MODES, ...FINE_MODES], () => 2);
  const values = Float64Array.from({ length: 3 * board.corners.length }, (_, i) => 0.2 * Math.cos(i));
  return {
    ...shape,
    coefficients: shape.coefficients.map((_, k) => (k < 2 ? 0.01 : 0.5) * Math.sin(k + 1)),
    corners: { values },
  };
}
const wavy = splinedModel({ order: 3, knotsX: 6, knotsY: 6, fovXDeg: 100 });
const lenses = [
  ...Object.values(CAMERAS).map(lensOf),
  lensOf(cameraOf('skewed-pinhole', filmed.imageSize, [...lensOf(filmed).parameters, 3])),
  { model: SPARSE_SPLINE, parameters: SPLINE_PARAMETERS },
  {
    model: wavy,
    parameters: Float64Array.of(
      1100,
      1090,
      640,
      480,
      ...wavy.shape.map(({ neutral }, k) => neutral || 0.01 * Math.sin(k)),
    ),
  },
];

describe.each(lenses)('the $model.name model', ({ model, parameters }) => {
  const views = viewsOf(filmed).map((view, i) => {
    const pixels = boardCorners(BOARD).flatMap((corner, k) => {
      const pixel = new Float64Array(2);
      model.project(parameters, Float64Array.from(transform(cameraFromTarget[i], corner)), pixel);
      return [pixel[0] + Math.sin(k), pixel[1] + Math.cos(3 * k)];
    });
    return { ...view, pixels: Float64Array.from(pixels), onBoard: i === 0 ? HALF_TURNED : undefined };
  });

  test.each([{}, { fixed: ['cx', 'k1', 'knot2'], lossScalePx: 1 }, { fixed: 'all' }])(
    'on a bent board through a moving pupil, with %j',
    (settings) => {
      expectDerivatives(
        boardProblem({ model, parameters, pupilShift: 9, boardShape: bowed(views), cameraFromTarget }, views, settings)
          .residualBlocks,
      );
    },
  );

  test('imitating rays', () => {
    const samples = [0.2, 0.35, 0.5].map((angleRad, i) => ({ ray: rayAt(angleRad, 2 * i + 1), pixel: [600, 500] }));
    expectDerivatives([rayResiduals(new IntrinsicsBlock(model, parameters), samples)]);
  });
});

test.each([false, true])('a rig, its second camera mirrored: %s', (mirrored) => {
  const second = expandPose(RIG.cameras[1].cameraFromRig);
  const rigCameras = [RIG_ORIGIN.pose, mirrored ? negateX(second) : second].map((cameraFromRig, camera) => {
    const { model, parameters } = lensOf([CAMERAS.mei, CAMERAS.eucm][camera]);
    return { model, parameters, fixed: ['p1'], noisePx: 0.3 + camera, pupilShift: 5, cameraFromRig };
  });
  const frames = cameraFromTarget.map((rigFromTarget) => ({
    rigFromTarget,
    observations: rigCameras.map(({ model, cameraFromRig }, camera) => ({
      camera,
      view: viewsOf(CAMERAS[model.name], [compose(cameraFromRig, rigFromTarget)])[0],
    })),
  }));
  const estimate = { rigCameras, frames, boardShape: bowed(viewsOf(filmed)), noise: 1.5 };
  expectDerivatives(rigProblem(estimate, { lossScale: 4 }).residualBlocks);

  const beside = expandPose({ rotation: [0.03, -0.02, 0.04], translation: [4, -3, 5] });
  const ownBoards = [
    { shape: estimate.boardShape, targetFromBoard: RIG_ORIGIN.pose, scale: null },
    { shape: estimate.boardShape, targetFromBoard: beside, scale: 1.03 },
  ];
  expectDerivatives(rigProblem({ ...estimate, boardShape: RIGID, ownBoards }, { lossScale: 4 }).residualBlocks);
});

test.each(['flat', 'solid'])('radial alignment on a %s target, with a free centre or with faults', (shape) => {
  const points = boardCorners(BOARD).map(([x, y], i) => [x, y, shape === 'solid' ? 40 * (i % 3) : 0]);
  const views = cameraFromTarget.map((pose) => observe(filmed, '', points, pose));
  for (const centerIsFree of [true, false]) {
    const { faults, residualBlocks } = radialProblem(views, [630, 470], { centerIsFree, faultReachPx: 500 });
    if (!centerIsFree) faults.values.set([0.05, -0.03, 0.04]);
    expectDerivatives(residualBlocks(2));
  }
});

function sceneOf(camera, moving, zooms) {
  const poses = (moving ? MOTIONS.general() : MOTIONS.twoAxes()).slice(0, zooms.length);
  const { tracks, places } = simulateTracks(camera, poses, { points: 20, noisePx: 0.5, zooms });
  const { model, parameters } = lensOf(camera);
  const points = tracks.map((observations, track) => ({
    track,
    observations,
    position: homogeneous(places[track], Number(moving)),
  }));
  return { model, parameters, moving, cameraFromWorld: poses, zooms, points };
}

describe.each([false, true])('bundle adjustment of a camera that moves: %s', (moving) => {
  test.each([{ fixed: [] }, { fixed: ['cx', 'cy'], squarePixels: true, zoom: true }, { fixed: 'all', zoom: true }])(
    '%j',
    (settings) => {
      const scene = sceneOf(CAMERAS.mei, moving, settings.zoom ? [1, 1.2, 0.9] : [1, 1, 1]);
      expectDerivatives(bundleProblem(scene, settings, 2).residualBlocks);
    },
  );
});

test.each(['centers', 'oriented', 'zoom'])('the invariants, by %s', (method) => {
  const scene = sceneOf(IDEAL, true, method === 'zoom' ? [1, 1.2, 0.9] : [1, 1, 1]);
  expectDerivatives(invariantProblem(scene, method, 2).residualBlocks);
});

test.each(Object.keys(MIRRORS))('a %s mirror, with its lens, its rim and the board free', (shape) => {
  const views = tracedViews(shape, { tiltDeg: [-0.7, 1.2], offsetMm: [0.4, -0.3, 0.5] }, 3, 0.5, new Random(1));
  const fit = fitMirror(views, { lens: LENS, mirror: MIRRORS[shape].mirror, imageSize: LENS.imageSize }, true);
  const rim = { pixels: pixelsOf(views[0]).slice(0, 3), radiusMm: { mean: 15, sigma: 2 } };
  const beliefs = { ...fit.beliefs, joint: beliefInAnyLens(1100, LENS.imageSize), rim };
  const mirror = { ...fit.mirror, distanceMm: fit.mirror.distanceMm + 0.3 };
  expectDerivatives(mirrorProblem({ ...fit, mirror, beliefs }, { lossScalePx: 2 }).residualBlocks);
});

test('a hand-held sweep, with the priors on its depths and its baselines', () => {
  const set = simulateTracks(IDEAL, MOTIONS.general(), { points: 12, noisePx: 0.5 });
  const scene = {
    ...lensOf(IDEAL),
    moving: false,
    cameraFromWorld: MOTIONS.general(),
    zooms: set.viewNames.map(() => 1),
    points: set.tracks.map((observations, track) => ({
      track,
      observations,
      position: homogeneous(set.places[track]),
    })),
    sway: { meanInverseDepth: 0.02, overlapMeans: new Map([['0 1', 0.03]]), noisePx: 4, depthFreedom: 0.8 },
  };
  const beliefs = { cx: { mean: 470, sigma: 20 } };
  expectDerivatives(bundleProblem(scene, { fixed: [], beliefs, worthPx: 6 }).residualBlocks);
});

test('a prior', () => {
  const block = new ParameterBlock(['a', 'b', 'c'], [1, 2, 3]);
  expectDerivatives([priorOn(block, { c: { mean: 2, sigma: 0.1 }, a: { mean: 0, sigma: 4 } })]);
});
