// Simulated units of one kind of lens, and a spec for them.
import { formatPoints } from '../../core/io/files/points-file.ts';
import { benchOf, FISHEYE } from './bench.ts';

export const FOCAL_PX = FISHEYE.parameters.fx;

export const SPEC = {
  name: '320 px lens',
  job: 'lens',
  imageSize: FISHEYE.imageSize,
  model: 'kannala-brandt',
  limits: { focalPx: { min: 316, max: 324 }, rms: { max: 0.3 } },
};

export const specFile = (changes = {}) => JSON.stringify({ format: 'boresight-spec', version: 1, ...SPEC, ...changes });

export function unitViews(focalPx = FOCAL_PX, seed = 1, faults = {}) {
  const { views, imageSize } = benchOf(
    { ...FISHEYE, parameters: { ...FISHEYE.parameters, fx: focalPx, fy: focalPx } },
    seed,
    faults,
  );
  return { views, imageSize };
}

export const unitPoints = (focalPx, seed) => formatPoints(unitViews(focalPx, seed).views);
