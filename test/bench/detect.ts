import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { grayOf } from '../../core/base/image/photo.ts';
import { Random } from '../../core/base/math/random.ts';
import { sum } from '../../core/base/math/statistics.ts';
import { SIMULATED_BOARD, SIMULATED_CAMERAS } from '../../core/simulate/cameras.ts';
import { BoardRenderer } from '../../core/simulate/render.ts';
import { SceneryRenderer } from '../../core/simulate/scenery.ts';
import { NORMAL_EXPOSURE } from '../../core/simulate/sensor.ts';
import { cameraFromRoom, RESTING_STAND } from '../../core/simulate/stand.ts';
import { randomPoses } from '../../core/simulate/views.ts';
import { parseBoardSize } from '../../core/targets/common/lattice.ts';
import { findGrid } from '../../core/vision/detect/corners/find-grid.ts';
import { photoSearchFor } from '../../core/workflows/search-photo.ts';
import { decodePhoto } from '../../electron/images/decode.ts';
import { BOARD_SETS } from '../support/datasets.ts';
import { needDatasets, needPythonOpenCv } from '../support/needs.ts';
import { runPython } from '../support/python.ts';
import { expectTarget, geometricMean, printTable, timeMs, zoomed } from './measure.ts';

const OPENCV = `
import time
cv2.setNumThreads(1)
def timed(find, *more):
    start = time.perf_counter()
    find(image, tuple(given['board']), *more)
    return 1000 * (time.perf_counter() - start)
result = []
for path in given['paths']:
    image = cv2.imread(path, cv2.IMREAD_GRAYSCALE | cv2.IMREAD_IGNORE_ORIENTATION)
    accurate = cv2.CALIB_CB_EXHAUSTIVE | cv2.CALIB_CB_ACCURACY
    result.append([timed(cv2.findChessboardCorners), timed(cv2.findChessboardCornersSB, accurate),
                   timed(cv2.findChessboardCornersSB)])`;

const [data, python] = [needDatasets(), needPythonOpenCv()];
if (data && python) {
  const searches = await Promise.all(BOARD_SETS.map(({ board }) => photoSearchFor(parseBoardSize(board))));
  const timed = BOARD_SETS.map(({ name, board: text }, set) => {
    const board = parseBoardSize(text);
    const paths = readdirSync(join(data, 'boards', name)).map((file) => join(data, 'boards', name, file));
    const images = paths.map((path) => grayOf(decodePhoto(readFileSync(path))));
    const ours = timeMs(() => images.forEach((image) => searches[set](image)), 3) / paths.length;
    const times = runPython(python, OPENCV, { paths, board });
    return { name, ours, theirs: [0, 1, 2].map((i) => sum(times.map((each) => each[i])) / paths.length) };
  });
  const means = [0, 1, 2].map((i) => geometricMean(timed.map(({ ours, theirs }) => ours / theirs[i])));
  printTable(
    'Detection',
    ['Set', 'Boresight, ms', 'Classic, ms', 'Sector-based, accurate, ms', 'Sector-based, no flags, ms'],
    [
      ...timed.map(({ name, ours, theirs }) => [name, ...[ours, ...theirs].map((ms) => ms.toFixed(1))]),
      ['Our time over theirs, geometric mean', '', ...means.map((mean) => `1/${(1 / mean).toFixed(1)}`)],
    ],
  );
  expectTarget(
    means[0] <= 1 && means[1] <= 1 / 20,
    'as fast as the classic detector, and 20 times the sector-based one',
  );
}

const camera = zoomed(SIMULATED_CAMERAS.pinhole, 4 / 3);
const room = new SceneryRenderer(camera).render(cameraFromRoom(camera, RESTING_STAND), NORMAL_EXPOSURE);
const empty = {
  'A plain room': new BoardRenderer(camera).render(SIMULATED_BOARD, null),
  'A room full of detail': grayOf({ ...room, channels: 4, samples: room.data, fullScale: 255 }),
};
const searchPhoto = await photoSearchFor(SIMULATED_BOARD.size);
const emptyRows = Object.entries(empty).map(([name, image]) => {
  const times = [() => searchPhoto(image), () => findGrid(image, SIMULATED_BOARD.size, 1)].map((find) =>
    timeMs(find, 15),
  );
  expectTarget(times[0] <= 25, `${name}: 25 ms with no board`);
  return [name, ...times.map((ms) => ms.toFixed(1))];
});
printTable('A 1280×960 frame with no board', ['Scene', 'As a photo, ms', 'Live, ms'], emptyRows);

const poses = randomPoses(camera, SIMULATED_BOARD, 3, new Random(1));
const [small, large] = [1, Math.sqrt(10)].map((factor) => {
  const renderer = new BoardRenderer(zoomed(camera, factor));
  return [poses, [null]].map((own) => {
    const images = own.map((pose) => renderer.render(SIMULATED_BOARD, pose));
    return timeMs(() => images.forEach((image) => searchPhoto(image)), 5) / own.length;
  });
});
printTable(
  'Ten times the pixels',
  ['Picture', '1.2 megapixels, ms', '12 megapixels, ms', 'Ratio'],
  ['With a board', 'With none'].map((name, i) => [
    name,
    ...[small[i], large[i], large[i] / small[i]].map((value) => value.toFixed(1)),
  ]),
);
expectTarget(
  large.every((ms, i) => ms <= 12 * small[i]),
  'ten times the pixels in twelve times the time',
);
