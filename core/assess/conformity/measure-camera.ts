// The quantities of a calibrated camera, and of a rig of them.
import { imageCenter } from '../../base/image/image.ts';
import { focalOf, lensOf, type Camera } from '../../camera/models/camera.ts';
import { SEPARABLE_KINDS, type OpticsReport } from '../../estimate/intrinsics/result.ts';
import { measuredPairs, pairName } from '../../estimate/rig/describe.ts';
import { rotationBetween } from '../../estimate/rig/extrinsics.ts';
import type { Rig } from '../../estimate/rig/result.ts';
import type { GuidedCalibration } from '../guidance/guidance.ts';
import { estimated, exact, independent, lengthOf, unknown, type Estimate, type Measurement } from './measurement.ts';

/** A calibration, one camera of a rig, or the little that a camera file records. */
export interface JudgedCamera extends Camera, Partial<Omit<GuidedCalibration, keyof Camera | 'trust' | 'views'>> {
  trust?: string;
  coverage?: number | null;
  held?: boolean;
}

const NOT_RECORDED = 'This result does not record it. Calibrate again from views of a board.';

function focalLength(camera: JudgedCamera): OpticsReport['focal'] {
  if (camera.focal) return camera.focal;
  const { covariance, errorFactor = 1 } = camera;
  const lens = lensOf(camera);
  const { length } = lens.parameters;
  const known =
    covariance?.length === length ? covariance : Array.from({ length }, () => Array<number>(length).fill(0));
  const { px, standardErrorPx } = focalOf(lens, known, 0);
  return { px, standardErrorPx: errorFactor * standardErrorPx };
}

function centerOffset({
  parameters: { cx, cy },
  imageSize,
  covariance,
  standardErrors,
  errorFactor = 1,
}: JudgedCamera): Estimate {
  const [x, y] = imageCenter(imageSize);
  const block =
    covariance?.slice(2, 4).map((row) => row.slice(2, 4)) ??
    independent([standardErrors?.cx ?? 0, standardErrors?.cy ?? 0]);
  if (!(block[0]?.[0] > 0 && block[1]?.[1] > 0))
    return unknown('The centre was held, or its error is not known. Calibrate with it free.');
  return lengthOf({
    value: [cx - x, cy - y],
    covariance: block.map((row) => row.map((each) => errorFactor ** 2 * each)),
  });
}

export function measureCamera(camera: JudgedCamera): Measurement[] {
  const { px, standardErrorPx, mm, standardErrorMm } = focalLength(camera);
  const assumesCenter = camera.selfCalibrated && camera.trust !== 'good';
  // The average of two cameras is neither's, so it must not fail either.
  const mixed = camera.findings?.find(({ kind }) => SEPARABLE_KINDS.includes(kind));
  const own = (estimate: Estimate): Estimate => (mixed ? { ...estimate, obstacle: mixed.message } : estimate);
  const measurements: Measurement[] = [
    { name: 'focalPx', ...own(estimated(px, standardErrorPx)) },
    {
      name: 'focalMm',
      ...(mm
        ? own(estimated(mm, standardErrorMm))
        : unknown('It needs the size of a pixel. Give the pixel size, and calibrate again.')),
    },
    {
      name: 'centerOffsetPx',
      ...(assumesCenter
        ? unknown('This motion does not measure the centre. Turn about two axes.')
        : own(centerOffset(camera))),
    },
    { name: 'focalErrorPercent', ...exact((100 * standardErrorPx) / px || null, NOT_RECORDED) },
    { name: 'uncertaintyPx', ...exact(camera.uncertaintyPx ?? camera.guidance?.uncertaintyPx, NOT_RECORDED) },
    { name: 'rms', ...exact(camera.rms, NOT_RECORDED) },
    { name: 'coverage', ...exact(camera.coverage ?? camera.guidance?.coverage, NOT_RECORDED) },
    { name: 'viewsUsed', ...exact(camera.viewsUsed, NOT_RECORDED) },
  ];
  return measurements.map((each) => ({ ...each, imageSize: camera.imageSize }));
}

/** A limit holds for each camera, or for each pair that was seen together. The RMS is that of all. */
export function measureRig(rig: Rig): Measurement[] {
  const { cameras, lengthUnit } = rig;
  const pairs = measuredPairs(rig).flatMap((baseline): Measurement[] => {
    const pair = { of: pairName(rig, baseline), imageSize: cameras[baseline.cameras[0]].imageSize };
    const { rotationDeg, rotationErrorDeg } = rotationBetween(rig, baseline);
    const length =
      lengthUnit === 'mm'
        ? estimated(baseline.length, baseline.standardError)
        : unknown('It needs the size of a square. Give the square’s side, and calibrate again.');
    const noEpipolar = rig.separateBoards ? 'These cameras see no point in common.' : NOT_RECORDED;
    return [
      { name: 'baselineMm', ...pair, ...length },
      { name: 'rotationDeg', ...pair, ...estimated(rotationDeg, rotationErrorDeg) },
      { name: 'epipolarPx', ...pair, ...exact(baseline.epipolarRmsPx, noEpipolar) },
    ];
  });
  const own = cameras.flatMap((camera) =>
    measureCamera(camera).flatMap((each) => (each.name === 'rms' ? [] : { ...each, of: camera.name })),
  );
  return [...pairs, ...own, { name: 'rms', imageSize: cameras[0].imageSize, ...exact(rig.rms, NOT_RECORDED) }];
}
