// The same camera, run at another resolution or over a part of its sensor.
import { InputError } from '../base/errors.ts';
import { offAxisAngleRad, RADIANS_PER_DEGREE, type Vec2 } from '../base/geometry/vector.ts';
import { formatSize, type ImageSize } from '../base/image/image.ts';
import type { CalibratedCamera } from './calibrated-camera.ts';
import { lensOf, namedValues, standardErrorsOf } from './models/camera.ts';
import { parameterNames } from './models/model.ts';
import { modelOf } from './models/registry.ts';
import { convexOutline, type CalibratedRegion } from './rectify/region.ts';

/** In whole pixels of the camera's own picture. */
export type Crop = [x: number, y: number, width: number, height: number];

/** The crop comes first. */
export interface Reframing {
  crop?: Crop;
  resize?: ImageSize;
}

/** What a camera file records that no crop or resize changes. Its other figures are in the old picture's pixels. */
const UNCHANGED = [
  'camera',
  'serial',
  'pupilShiftMm',
  'pupilShiftErrorMm',
  'holdsBeyondMm',
  'lengthUnit',
  'viewsUsed',
  'trust',
  'warnings',
  'errorFactor',
  'widenedBy',
];

/** Rounding a side to whole pixels, or to a codec's blocks, changes the shape by less than this. */
const SAME_SHAPE_FRACTION = 0.01;

function checkReframing(imageSize: ImageSize, { crop, resize }: Reframing): void {
  if (resize && !resize.every((side) => Number.isInteger(side) && side > 0))
    throw new InputError('The new size must be in whole pixels, above zero.');
  if (!crop) return;
  const [x, y, width, height] = crop;
  if (!crop.every(Number.isInteger) || width < 1 || height < 1)
    throw new InputError('A crop must be in whole pixels, with a width and a height above zero.');
  if (x < 0 || y < 0 || x + width > imageSize[0] || y + height > imageSize[1])
    throw new InputError(
      `The crop of ${formatSize([width, height])} at (${x}, ${y}) does not lie within the ${formatSize(imageSize)} picture.`,
    );
}

/** The part of a convex outline within the picture, one edge of the picture at a time. */
function clipped(outline: Vec2[], [width, height]: ImageSize): Vec2[] {
  const depths = [([x]: Vec2) => x, ([, y]: Vec2) => y, ([x]: Vec2) => width - 1 - x, ([, y]: Vec2) => height - 1 - y];
  const kept = depths.reduce(
    (points, depthOf) =>
      points.flatMap((from, i): Vec2[] => {
        const to = points[(i + 1) % points.length];
        const fraction = depthOf(from) / (depthOf(from) - depthOf(to));
        const crossing: Vec2 = [from[0] + fraction * (to[0] - from[0]), from[1] + fraction * (to[1] - from[1])];
        return [...(depthOf(from) >= 0 ? [from] : []), ...(fraction > 0 && fraction < 1 ? [crossing] : [])];
      }),
    outline,
  );
  return convexOutline(kept);
}

/** A crop may leave out the widest rays that the calibration saw. Those that remain are at corners of the outline. */
function anglesWithin(camera: CalibratedCamera, [least, most]: Vec2): Vec2 {
  const [lens, [width, height]] = [lensOf(camera), camera.imageSize];
  const corners = camera.region?.outline ?? [0, width - 1].flatMap((x) => [0, height - 1].map((y): Vec2 => [x, y]));
  const angles = corners.map((pixel) => {
    const ray = lens.unproject(pixel);
    return ray ? offAxisAngleRad(ray) / RADIANS_PER_DEGREE : most;
  });
  return [least, Math.max(least, Math.min(most, Math.max(...angles)))];
}

/** Pixel centres are kept: at half size, cx becomes (cx − 0.5) / 2. The covariance and the calibrated field follow. */
export function reframeCamera(camera: CalibratedCamera, reframing: Reframing): CalibratedCamera {
  checkReframing(camera.imageSize, reframing);
  const [x, y, width, height] = reframing.crop ?? [0, 0, ...camera.imageSize];
  const imageSize = reframing.resize ?? [width, height];
  const [gainX, gainY] = [imageSize[0] / width, imageSize[1] / height];
  const moved = ([u, v]: Vec2): Vec2 => [(u - x) * gainX + (gainX - 1) / 2, (v - y) * gainY + (gainY - 1) / 2];

  const model = modelOf(camera);
  const gains = [gainX, gainY, gainX, gainY, ...model.shape.map(({ inPixelsAlongX }) => (inPixelsAlongX ? gainX : 1))];
  const [cx, cy] = moved([camera.parameters.cx, camera.parameters.cy]);
  const scaled = parameterNames(model).map((name, i) => camera.parameters[name] * gains[i]);
  const covariance =
    camera.covariance?.length === gains.length
      ? camera.covariance.map((row, i) => row.map((value, j) => value * gains[i] * gains[j]))
      : undefined;
  const region: CalibratedRegion | undefined = camera.region && {
    outline: clipped(camera.region.outline.map(moved), imageSize),
    holeCenter: moved(camera.region.holeCenter),
    holeRadiusPx: camera.region.holeRadiusPx * Math.max(gainX, gainY),
  };
  if (reframing.crop && region && region.outline.length < 3)
    throw new InputError('The crop lies outside the part of the picture that was calibrated.');

  const reframed: CalibratedCamera = {
    ...Object.fromEntries(Object.entries(camera).filter(([key]) => UNCHANGED.includes(key))),
    model: camera.model,
    imageSize,
    parameters: { ...namedValues(model, scaled), cx, cy },
    ...(covariance && { covariance, standardErrors: standardErrorsOf(model, covariance) }),
    region,
    rms: camera.rms && camera.rms * Math.sqrt((gainX ** 2 + gainY ** 2) / 2),
  };
  const angles = camera.observedAnglesDeg;
  return { ...reframed, observedAnglesDeg: angles && reframing.crop ? anglesWithin(reframed, angles) : angles };
}

/** A mode of another shape nearly always crops the sensor, and seldom stretches it. */
export function stretchWarnings(imageSize: ImageSize, { crop, resize }: Reframing): string[] {
  const from: ImageSize = crop ? [crop[2], crop[3]] : imageSize;
  if (!resize || Math.abs((resize[0] * from[1]) / (resize[1] * from[0]) - 1) < SAME_SHAPE_FRACTION) return [];
  return [
    `${formatSize(resize)} has another shape than ${formatSize(from)}, so the picture was taken as stretched. ` +
      'If the camera crops to that shape, give the crop too.',
  ];
}
