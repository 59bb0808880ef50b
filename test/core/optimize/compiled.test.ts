import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { boardProblem, stateOf } from '../../../core/calibrate/board-problem.ts';
import { flatBoardExtent } from '../../../core/calibrate/bow.ts';
import { radialCamera } from '../../../core/calibrate/radial.ts';
import { seatViews } from '../../../core/calibrate/seat.ts';
import { judgeBoards, linearizeBoards, solveBoards } from '../../../core/calibrate/solve-boards.ts';
import { solveRadial } from '../../../core/calibrate/solve-radial.ts';
import built from '../../../core/compiled/solver.json' with { type: 'json' };
import { compiled } from '../../../core/compiled/solver.ts';
import { Random } from '../../../core/math/random.ts';
import { lensOf } from '../../../core/models/camera.ts';
import { ALL_MODEL_NAMES } from '../../../core/models/registry.ts';
import { limitsOf } from '../../../core/optimize/levenberg-marquardt.ts';
import { SIMULATED_BOARD } from '../../../core/simulate/cameras.ts';
import { simulateViews } from '../../../core/simulate/views.ts';
import { localFrameOf } from '../../../core/targets/local-frame.ts';
import { compileSolver } from '../../../scripts/kernels.js';
import { CAMERAS } from '../../support/cameras.ts';

const filming = (camera) => ({ ...camera, fieldDeg: [0, 70] });
const notCalled = () => expect.unreachable('The source ran in place of the WebAssembly.');

function expectAlike(actual, expected) {
  expect(actual.map(({ length }) => length)).toEqual(expected.map(({ length }) => length));
  actual.forEach((array, i) => {
    const gaps = array.map((value, k) => Math.abs(value - expected[i][k]));
    expect(Math.max(...gaps)).toBeLessThanOrEqual(1e-6 * Math.max(...expected[i].map(Math.abs)));
  });
}

function problemOf(camera, model = lensOf(camera).model) {
  const views = simulateViews(filming(camera), SIMULATED_BOARD, 6, 0.3, new Random(1));
  const fit = seatViews(lensOf(camera), views);
  const inputs = boardProblem(model, fit.views, { extent: flatBoardExtent(views), robustScalePx: 1, held: [3] });
  return [...inputs, stateOf(fit)];
}

test('the WebAssembly is what its source compiles to (npm run kernels)', async () => {
  expect(built).toEqual(await compileSolver());
  expect(ALL_MODEL_NAMES).toEqual(expect.arrayContaining(built.models));
});

describe.each(Object.entries(CAMERAS))('%s', (_, camera) => {
  test.each([
    [judgeBoards, []],
    [linearizeBoards, [Int32Array.of(0, 1, 2, 4, 5)]],
    [solveBoards, [limitsOf({ maxIterations: 3 })]],
  ])('is the same in WebAssembly as in its source: %$', (source, more) => {
    const inputs = [...problemOf(camera), ...more];
    expectAlike(compiled(source.name, notCalled)(...inputs), source(...inputs));
  });
});

test.each([[[]], [[0, 0, 0]]])(
  'the radial fit with the faults %j is the same in WebAssembly as in its source',
  (faults) => {
    const { cx, cy } = CAMERAS.eucm.parameters;
    const views = simulateViews(filming(CAMERAS.eucm), SIMULATED_BOARD, 6, 0.3, new Random(1));
    const shared = [cx + 5, cy - 5, ...faults];
    const inputs = [
      views.map((view) => localFrameOf(view).points),
      views.map(({ pixels }) => pixels),
      new Int32Array(views.length),
      Int32Array.from(shared.keys()),
      500,
      1,
      Float64Array.of(...shared, ...views.flatMap((view) => [...radialCamera(view, [cx, cy])])),
      limitsOf({ maxIterations: 3 }),
    ];
    expectAlike(compiled('solveRadial', notCalled)(...inputs), solveRadial(...inputs));
  },
);

test('a model that has not been compiled runs from its source', () => {
  const inputs = problemOf(CAMERAS.eucm, { ...lensOf(CAMERAS.eucm).model, name: 'new' });
  expect(compiled('judgeBoards', judgeBoards)(...inputs)).toEqual(judgeBoards(...inputs));
});

test('a camera is recovered where there is no WebAssembly', () => {
  const from = (path) => JSON.stringify(new URL(`../../../core/${path}.ts`, import.meta.url));
  const script = `
    delete globalThis.WebAssembly;
    const views = simulateViews(camera, SIMULATED_BOARD, 8, 0, new Random(1));
    console.log(calibrate(views, camera.imageSize, { model: 'eucm' }).parameters.fx);`;
  const imports = `
    import { calibrate } from ${from('calibrate/calibrate')};
    import { Random } from ${from('math/random')};
    import { SIMULATED_BOARD } from ${from('simulate/cameras')};
    import { simulateViews } from ${from('simulate/views')};
    const camera = ${JSON.stringify(filming(CAMERAS.eucm))};`;
  const flags = ['--import', './scripts/typescript.js', '--input-type=module'];
  const printed = execFileSync(process.execPath, [...flags, '-e', imports + script], { encoding: 'utf8' });
  expect(Number.parseFloat(printed)).toBeCloseTo(CAMERAS.eucm.parameters.fx, 3);
});
