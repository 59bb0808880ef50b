// The public sets with no target, their known cameras, and how near a self-calibration must come.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sum } from '../../core/base/math/statistics.ts';
import { errorsAfterSimilarity } from './similarity.ts';
import { IDEAL } from './tracks.ts';

/**
 * All but the first turn mostly about one axis, which fixes the focal length but not the whole camera. `doubt` is the
 * reference's own error, as a fraction. Kayak's two references are 824 and 940.
 */
export const SELFCAL_SETS = [
  { input: 'rotation/cityhall', focalPx: 1650, doubt: 0.03, share: 0.05, status: 'ok' },
  { input: 'rotation/parrington', focalPx: 705, doubt: 0.005, share: 0.02, status: 'partial' },
  { input: 'rotation/rendered-room', focalPx: 1320, share: 0.003, status: 'partial' },
  { input: 'rotation/fisheye-lobby', focalPx: 435, doubt: 0.03, share: 0.05, status: 'partial' },
  { input: 'rotation/kayak', focalPx: 890, doubt: 0.065, share: 0.078, status: 'partial' },
  { input: 'rotation/square-handheld', focalPx: 953, doubt: 0.01, share: 0.03, status: 'partial' },
  { input: 'rotation/fisheye-beach', focalPx: 320, doubt: 0.03, share: 0.08, status: 'partial' },
  {
    input: 'points/fountain-tracks.csv',
    focalPx: 2760,
    share: 0.02,
    status: 'partial',
    flags: ['--image-size', '3072x2048'],
  },
  { input: 'motion/fountain', focalPx: 2760, share: 0.02, status: 'partial' },
];

const CAMERAS = {
  fountain: [[3072, 2048], { fx: 2759.48, fy: 2764.16, cx: 1520.69, cy: 1006.81 }],
  temple: [[640, 480], { fx: 1520.4, fy: 1525.9, cx: 302.32, cy: 246.87 }],
  room: [[1280, 1920], { fx: 1320, fy: 1320, cx: 639.5, cy: 959.5 }],
};

export function writeCamera(path, { model, imageSize, parameters }) {
  writeFileSync(path, JSON.stringify({ format: 'boresight-camera', version: 1, model, imageSize, parameters }));
  return path;
}

export function writeKnownCamera(path, name) {
  const [imageSize, known] = CAMERAS[name];
  return writeCamera(path, { ...IDEAL, imageSize, parameters: { ...IDEAL.parameters, ...known } });
}

export function meanFountainErrorMm(data, views) {
  const truths = views.map(({ name }) => {
    const lines = readFileSync(join(data, 'motion/fountain/reference', `${name.slice(0, 4)}.png.camera`), 'utf8').split(
      '\n',
    );
    return lines[7].trim().split(/\s+/).map(Number);
  });
  return (
    (1000 *
      sum(
        errorsAfterSimilarity(
          views.map(({ center }) => center),
          truths,
        ),
      )) /
    views.length
  );
}
