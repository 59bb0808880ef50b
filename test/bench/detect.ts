import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { findGrid } from '../../core/detect/find-grid.ts';
import { sum } from '../../core/math/statistics.ts';
import { parseBoardSize } from '../../core/targets/checkerboard.ts';
import { decodePhoto, grayOf } from '../../electron/images/decode.ts';
import { BOARD_SETS } from '../support/datasets.ts';
import { needDatasets, needPythonOpenCv } from '../support/needs.ts';
import { runPython } from '../support/python.ts';
import { printTable, timeMs } from './measure.ts';

const CLASSIC = `
import time
cv2.setNumThreads(1)
result = []
for path in given['paths']:
    image = cv2.imread(path, cv2.IMREAD_GRAYSCALE | cv2.IMREAD_IGNORE_ORIENTATION)
    start = time.perf_counter()
    found, corners = cv2.findChessboardCorners(image, tuple(given['board']))
    if found: cv2.cornerSubPix(image, corners, (5, 5), (-1, -1), (3, 30, 0.001))
    result.append(1000 * (time.perf_counter() - start))`;

const [data, python] = [needDatasets(), needPythonOpenCv()];
if (data && python) {
  const timed = BOARD_SETS.map(({ name, board: text }) => {
    const board = parseBoardSize(text);
    const paths = readdirSync(join(data, 'boards', name)).map((file) => join(data, 'boards', name, file));
    const images = paths.map((path) => grayOf(decodePhoto(readFileSync(path))));
    const ours = timeMs(() => images.forEach((image) => findGrid(image, board)), 3) / paths.length;
    return { name, ours, theirs: sum(runPython(python, CLASSIC, { paths, board })) / paths.length };
  });
  const mean = Math.exp(sum(timed.map(({ ours, theirs }) => Math.log(ours / theirs))) / timed.length);
  printTable(
    'Detection',
    ['Set', 'Boresight, ms', 'OpenCV, ms', 'Ratio'],
    [
      ...timed.map(({ name, ours, theirs }) => [name, ours.toFixed(1), theirs.toFixed(1), (ours / theirs).toFixed(2)]),
      ['Geometric mean', '', '', mean.toFixed(2)],
    ],
  );
}
