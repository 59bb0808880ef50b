import { calibrate } from '../../core/calibrate/calibrate.ts';
import { Random } from '../../core/math/random.ts';
import { SIMULATED_BOARD, SIMULATED_CAMERAS } from '../../core/simulate/cameras.ts';
import { simulateViews } from '../../core/simulate/views.ts';
import { needPythonOpenCv } from '../support/needs.ts';
import { solveWithOpenCv } from '../support/opencv-solve.ts';
import { printTable, timeMs } from './measure.ts';

const python = needPythonOpenCv();
const rows = Object.values(SIMULATED_CAMERAS).map((camera) => {
  const { model, imageSize } = camera;
  const views = simulateViews(camera, SIMULATED_BOARD, 25, 0.2, new Random(1));
  const ours = [{ model, plain: true }, { model }, {}].map((options) =>
    timeMs(() => calibrate(views, imageSize, options), 9).toFixed(0),
  );
  const theirs = python && solveWithOpenCv(python, model, views, imageSize);
  return [model, ...ours, theirs?.rms < 1 ? theirs.ms.toFixed(0) : python ? 'does not converge' : 'not run'];
});
printTable(
  'Solving 25 views',
  ['Model', 'Plain, ms', 'With outliers and bow, ms', 'Automatic model, ms', 'OpenCV, ms'],
  rows,
);
