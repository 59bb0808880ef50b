// How two calibrations of one camera differ, in pixels, and whether their uncertainty explains it.
import { Matrix } from 'ml-matrix';
import { InputError } from '../../base/errors.ts';
import { matrixFromRotationVector, rotate } from '../../base/geometry/rotation.ts';
import { norm, pointAt, RADIANS_PER_DEGREE, type Vec2, type Vec3 } from '../../base/geometry/vector.ts';
import { formatSize, imageCenter } from '../../base/image/image.ts';
import { rootMeanSquare, sum } from '../../base/math/statistics.ts';
import { twoDigits } from '../../base/text.ts';
import type { CalibratedCamera } from '../../camera/calibrated-camera.ts';
import { lensOf } from '../../camera/models/camera.ts';
import { encloses } from '../../camera/rectify/region.ts';
import { cellSidePx, fieldCells, usableField } from '../../estimate/field/field.ts';
import { ProjectionSensitivity } from '../../estimate/field/projection-uncertainty.ts';
import { fitSmall } from '../../optimize/small-fit.ts';
import { sizeMismatch } from '../../targets/detections.ts';
import type { ArrowField } from './arrow-field.ts';
import { statedCovariance } from '../../estimate/intrinsics/held-camera.ts';
import { chanceOf, rareValueOf, type Chance } from './chance.ts';
import type { ChangeVerdict } from './verdicts.ts';

export interface CameraDiff {
  verdict: ChangeVerdict;
  reason: string;
  /** Over the part of the picture that both were calibrated on. */
  rmsPx: number;
  maxPx: number;
  /** The RMS that their uncertainties alone would give; null when neither states one. */
  expectedPx: number | null;
  /** The RMS above which the camera has changed. */
  limitPx: number | null;
  /** The change of the picture's scale, as a fraction, that would amount to the limit. */
  visibleScale: number | null;
  /** The turn that was taken out. */
  rotationDeg: number;
  /** Of the picture. */
  comparedShare: number;
  /** Where the second camera puts the first one's ray, less the pixel. */
  map: ArrowField;
}

const MIN_CELLS = 20;
/** Leaving views out cannot show a bias that all of them share, such as the detector's. It is about this large. */
const FLOOR_PX = 0.1;
/** A limit that would hide this change of scale proves nothing. */
const BLIND_SCALE = 0.03;

function saw({ region }: CalibratedCamera, [u, v]: Vec2): boolean {
  if (!region) return true;
  const { outline, holeCenter, holeRadiusPx } = region;
  return encloses(outline, [u, v]) && Math.hypot(u - holeCenter[0], v - holeCenter[1]) >= holeRadiusPx;
}

/** The mean square error over the pixels is a weighted sum of squared normals. Null for a file with no covariance. */
function scatterOf(camera: CalibratedCamera, pixels: readonly Vec2[]): Chance | null {
  const covariance = statedCovariance(camera);
  return covariance && chanceOf(new Matrix(new ProjectionSensitivity(lensOf(camera), pixels).weights()), covariance);
}

function verdictOn(
  cameras: CalibratedCamera[],
  pixels: Vec2[],
  rmsPx: number,
  tolerancePx?: number,
): Pick<CameraDiff, 'verdict' | 'reason' | 'expectedPx' | 'limitPx' | 'visibleScale'> {
  const scatters = cameras.flatMap((camera) => scatterOf(camera, pixels) ?? []);
  // A file that states no uncertainty is taken to be as sure as the other.
  const [mean, spread] = (['mean', 'spread'] as const).map(
    (key) => (2 * sum(scatters.map((each) => each[key]))) / scatters.length,
  );
  const known = scatters.length > 0;
  const limitPx = tolerancePx ?? (known ? Math.hypot(Math.sqrt(rareValueOf(mean, spread)), FLOOR_PX) : null);
  const { cx, cy } = cameras[0].parameters;
  const visibleScale = limitPx && limitPx / rootMeanSquare(pixels.map(([u, v]) => Math.hypot(u - cx, v - cy)));
  const differ = `They differ by ${twoDigits(rmsPx)} px`;
  const say = (verdict: ChangeVerdict, reason: string): ReturnType<typeof verdictOn> => ({
    verdict,
    reason,
    expectedPx: known ? Math.sqrt(mean) : null,
    limitPx,
    visibleScale,
  });
  if (cameras.some(({ trust }) => trust === 'undetermined'))
    return say('inconclusive', `${differ}, but one of them is not determined. Calibrate it again, with more views.`);
  if (limitPx === null) {
    return rmsPx < FLOOR_PX
      ? say('unchanged', `${differ}, which no calibration could tell.`)
      : say('inconclusive', `${differ}, but neither states its uncertainty. Give a tolerance to judge by.`);
  }
  const limit = `the ${twoDigits(limitPx)} px that ${tolerancePx ? 'the tolerance' : 'their uncertainty'} allows`;
  if (rmsPx > limitPx)
    return say(
      'changed',
      `${differ}, more than ${limit}. Use the newer calibration, and check the focus and the lens’s mount.`,
    );
  if (!tolerancePx && visibleScale && visibleScale > BLIND_SCALE)
    return say(
      'inconclusive',
      `${differ}, but ${limit} would hide a real change. Calibrate the less sure one again, with more views.`,
    );
  return say(
    'unchanged',
    `${differ}, within ${limit}. A change of scale by ${twoDigits(100 * (visibleScale ?? 0))}% would have shown.`,
  );
}

/** The models may differ. `tolerancePx` replaces the limit that their uncertainties set. */
export function diffCameras(first: CalibratedCamera, second: CalibratedCamera, tolerancePx?: number): CameraDiff {
  const { imageSize } = first;
  if (sizeMismatch(second.imageSize, imageSize, '')?.usable === false)
    throw new InputError(
      `The two are for pictures of ${formatSize(imageSize)} and ${formatSize(second.imageSize)}. Compare calibrations of one size.`,
    );
  const field = usableField(imageSize, imageCenter(imageSize), null, null);
  const [from, to, cells] = [lensOf(first), lensOf(second), fieldCells(field)];
  const shared = cells.flatMap((pixel): { pixel: Vec2; ray: Vec3 }[] => {
    const ray = saw(first, pixel) && saw(second, pixel) && to.unproject(pixel) && from.unproject(pixel);
    return ray && to.project(ray) ? [{ pixel, ray }] : [];
  });
  if (shared.length < MIN_CELLS)
    throw new InputError('The two were calibrated on different parts of the picture. Add views that cover all of it.');
  const shiftsAfter = (rotationVector: Float64Array): Vec2[] => {
    const rotation = matrixFromRotationVector(pointAt(rotationVector, 0));
    return shared.map(({ pixel, ray }) => {
      const [u, v] = to.project(rotate(rotation, ray)) ?? to.project(ray) ?? pixel;
      return [u - pixel[0], v - pixel[1]];
    });
  };
  const { unknowns } = fitSmall((rotationVector) => shiftsAfter(rotationVector).flat(), [0, 0, 0], {
    maxIterations: 20,
    tolerance: 1e-9,
  });
  const shifts = shiftsAfter(unknowns);
  const lengthsPx = shifts.map((shift) => Math.hypot(...shift));
  const [pixels, rmsPx] = [shared.map(({ pixel }) => pixel), rootMeanSquare(lengthsPx)];
  return {
    ...verdictOn([first, second], pixels, rmsPx, tolerancePx),
    rmsPx,
    maxPx: Math.max(...lengthsPx),
    rotationDeg: norm(pointAt(unknowns, 0)) / RADIANS_PER_DEGREE,
    comparedShare: shared.length / cells.length,
    map: { imageSize, sidePx: cellSidePx(field), cells: pixels.map((pixel, i) => [...pixel, ...shifts[i]]) },
  };
}
