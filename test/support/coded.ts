// Coded targets as OpenCV draws them, photographed by the simulated cameras.
import { transform } from '../../core/base/geometry/pose.ts';
import { withOpenCv } from '../../core/base/image/opencv.ts';
import { lensOf } from '../../core/camera/models/camera.ts';
import { cornerCounts } from '../../core/targets/target.ts';

export const charuco = (columns, rows, dictionary = '4X4_100') => ({
  kind: 'charuco',
  squares: [columns, rows],
  dictionary,
  markerMm: null,
});
export const aprilGrid = (columns, rows, spacing = 0.3) => ({ kind: 'aprilgrid', tags: [columns, rows], spacing });
export const boardOf = (target, squareMm = 30) => ({ size: cornerCounts(target), squareMm, target });

/** A whole number of pixels to a bit and to a margin, for markers of 0.5 to 0.8 with 4 or 6 bits. */
const SQUARE_PX = 240;

/** OpenCV's own picture of the board, as a print for `BoardRenderer`. */
function charucoPrint({ squares: [columns, rows], dictionary, firstId = 0 }, { share = 0.7, legacy = false } = {}) {
  return withOpenCv((cv, own) => {
    const markers = own(cv.getPredefinedDictionary(cv[`DICT_${dictionary}`]));
    const ids = Array.from({ length: (columns * rows) >> 1 }, (_, i) => firstId + i);
    const idMat = own(cv.matFromArray(ids.length, 1, cv.CV_32S, ids));
    const board = own(new cv.aruco_CharucoBoard(new cv.Size(columns, rows), 1, share, markers, idMat));
    board.setLegacyPattern(legacy);
    const image = own(new cv.Mat());
    board.generateImage(new cv.Size(columns * SQUARE_PX, rows * SQUARE_PX), image, 0, 1);
    const pixels = image.data.slice();
    return (s, t) => {
      if (!(s > -1.5 && t > -1.5 && s < columns - 0.5 && t < rows - 0.5)) return null;
      if (s < -1 || t < -1 || s >= columns - 1 || t >= rows - 1) return 'paper';
      const at = Math.floor((t + 1) * SQUARE_PX) * columns * SQUARE_PX + Math.floor((s + 1) * SQUARE_PX);
      return pixels[at] ? 'paper' : 'ink';
    };
  });
}

/** OpenCV's tags in Kalibr's frame, whose t runs up the page. Seen from the side where t runs down, it is mirrored. */
function aprilGridPrint({ tags: [columns, rows], spacing, firstId = 0 }) {
  return withOpenCv((cv, own) => {
    const [markers, image] = [own(cv.getPredefinedDictionary(cv.DICT_APRILTAG_36h11)), own(new cv.Mat())];
    const tags = Array.from({ length: columns * rows }, (_, id) => {
      markers.generateImageMarker(firstId + id, 10, image, 2);
      return image.data.slice();
    });
    const pitch = 1 + spacing;
    return (s, t) => {
      const outside = Math.max(-spacing - s, -spacing - t, s - columns * pitch, t - rows * pitch);
      if (!(outside < 0)) return outside < 0.4 ? 'paper' : null;
      const [column, row] = [Math.floor(s / pitch), Math.floor(t / pitch)];
      const [x, y] = [s - column * pitch, t - row * pitch];
      if (x >= 1 || y >= 1) return x >= 1 && y >= 1 ? 'ink' : 'paper';
      return tags[row * columns + column][10 * Math.floor(10 * y) + 9 - Math.floor(10 * x)] ? 'paper' : 'ink';
    };
  });
}

export function printOf(target, options) {
  return target.kind === 'charuco' ? charucoPrint(target, options) : aprilGridPrint(target);
}

export function inverted(image) {
  return { ...image, data: image.data.map((value) => 65535 - value) };
}

export function flipped({ width, height, data }) {
  return { width, height, data: data.map((_, i) => data[i + width - 1 - 2 * (i % width)]) };
}

/** How far each corner lies from where the camera puts the place that it was given. */
export function errorsPx({ pointNames, pixels, targetPoints }, camera, cameraFromBoard) {
  const lens = lensOf(camera);
  return pointNames.map((_, i) => {
    const [u, v] = lens.project(transform(cameraFromBoard, [...targetPoints.subarray(3 * i, 3 * i + 3)])) ?? [1e9, 0];
    return Math.hypot(u - pixels[2 * i], v - pixels[2 * i + 1]);
  });
}
