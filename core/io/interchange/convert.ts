// Writes cameras in another tool's format, refitting those whose model it lacks.
import { InputError, naming } from '../../base/errors.ts';
import { centerOf, compactPose, compose, expandPose, invert } from '../../base/geometry/pose.ts';
import { twoDigits } from '../../base/text.ts';
import type { Camera } from '../../camera/models/camera.ts';
import type { ModelName } from '../../camera/models/registry.ts';
import type { FieldCamera } from '../../camera/rectify/framing.ts';
import { reframeCamera, stretchWarnings, type Reframing } from '../../camera/reframe.ts';
import { bestRefit, lensClassOf } from './choose-form.ts';
import { AT_ORIGIN, scaledPose, type CameraFormat, type CameraSet, type ModelForm, type SetCamera } from './format.ts';
import { fieldOf, nearestTo, sameAs, type Refit } from './refit.ts';
import { formatNamed, type FormatName } from './registry.ts';

/** A crop and a resize apply to every camera. */
export interface ConversionOptions extends Reframing {
  /** The model to write, where the format has several that would do. */
  model?: ModelName;
  /** Only the field within this angle of the axis matters. */
  maxAngleDeg?: number;
  /** A refit that misses by more is refused. */
  tolerancePx?: number;
  /** The length of the poses' unit, where the file does not say. */
  unitMm?: number;
}

export interface ConvertedCamera extends Refit {
  refitted: boolean;
  /** How far from the axis the error was measured. */
  fieldDeg: number;
  warnings: string[];
}

export interface Conversion {
  /** One, or one for each camera. */
  texts: string[];
  /** In the order written. `source` is each one's index in the set. */
  cameras: (ConvertedCamera & { source: number })[];
  warnings: string[];
}

/** Of the picture's diagonal: beyond the first a refit is refused, and beyond the second it is warned of. */
const TOLERANCE_FRACTION = 0.0025;
const NOTABLE_FRACTION = 0.0003;
const AHEAD_DEG = 90;
const WIDE_MODELS: ModelName[] = ['mei', 'eucm', 'double-sphere'];

/** The camera as it is, if one of the forms holds it so. Its own model comes first. */
function exactIn(source: FieldCamera, forms: readonly ModelForm[]): { camera: Camera; form: ModelForm } | null {
  for (const form of forms.toSorted((a, b) => Number(b.model === source.model) - Number(a.model === source.model))) {
    const camera = sameAs(source, form);
    if (camera) return { camera, form };
  }
  return null;
}

export function convertCamera(
  source: FieldCamera,
  format: Pick<CameraFormat, 'label' | 'forms'>,
  options: ConversionOptions = {},
): ConvertedCamera {
  const { label } = format;
  const offered = format.forms.filter(({ model, caveat }) => (options.model ? model === options.model : !caveat));
  if (offered.length === 0)
    throw new InputError(
      `${label} has no ${options.model} model. It has ${format.forms.map(({ model }) => model).join(', ')}.`,
    );
  const { samples, reachDeg: fieldDeg, known } = fieldOf(source, options.maxAngleDeg);
  const reach = `${Math.round(fieldDeg)}° from the axis`;
  const reaching = offered.filter(({ aheadOnly }) => !aheadOnly || fieldDeg < AHEAD_DEG);
  const fitted = reaching.filter(({ seldomRead }) => options.model ?? !seldomRead);
  const { imageSize, parameters, observedAnglesDeg, region } = source;
  const diagonalPx = Math.hypot(...imageSize);
  const [tolerancePx, notablePx] = [
    options.tolerancePx ?? TOLERANCE_FRACTION * diagonalPx,
    NOTABLE_FRACTION * diagonalPx,
  ];
  const lensClass = lensClassOf(source, options.maxAngleDeg);
  const caveats = offered.flatMap(({ caveat }) => caveat ?? []);

  // A file that does not give its field may well have come from a tool that sees only ahead.
  const exact = exactIn(source, known ? reaching : offered);
  // A calibration may give an ordinary lens a model made for mirrors and fisheyes, which its user's programs lack.
  const plain =
    exact && known && lensClass === 'ordinary' && WIDE_MODELS.includes(exact.form.model)
      ? nearestTo(
          samples,
          [parameters.cx, parameters.cy],
          imageSize,
          fitted.filter(({ expectedFor }) => expectedFor === lensClass),
        )
      : null;
  if (exact && !(plain && plain.maxErrorPx <= Math.min(tolerancePx, notablePx))) {
    const behind = reaching.includes(exact.form)
      ? []
      : [`The picture reaches ${reach}, but ${label} uses this model only within 90°.`];
    return {
      camera: { ...source, ...exact.camera },
      maxErrorPx: 0,
      refitted: false,
      fieldDeg,
      warnings: [...caveats, ...behind],
    };
  }

  const otherwise = 'Choose another format, or keep a narrower angle.';
  if (samples.length === 0)
    throw new InputError('No part of its picture has a ray, so there is no field to refit. Check its parameters.');
  const best = bestRefit(source, samples, fitted, { lensClass, tolerancePx });
  const cannotHold = (cause: string): InputError =>
    new InputError(`${label} cannot hold this field, which reaches ${reach}${cause}. ${otherwise}`);
  const onlyAhead = `: ${options.model ? 'that model sees' : 'its models see'} only ahead`;
  if (!best) throw cannotHold(fieldDeg > AHEAD_DEG - 5 ? onlyAhead : '');
  const { fit } = best;
  const miss = `${twoDigits(fit.maxErrorPx)} px`;
  if (fit.maxErrorPx > tolerancePx)
    throw cannotHold(`: ${options.model ? 'the' : 'its nearest'} model, ${fit.camera.model}, misses by ${miss}`);
  const held = fitted.find(({ model }) => model === fit.camera.model)?.without?.join(', ');
  const remedy = (nearest: Refit | null): string =>
    nearest && nearest.camera.model !== fit.camera.model
      ? `The ${nearest.camera.model} model comes within ${twoDigits(nearest.maxErrorPx)} px, but fewer programs take it.`
      : `Calibrating with the ${fit.camera.model} model${held ? `, with ${held} fixed,` : ''} may do better.`;
  const warnings = [
    ...caveats,
    ...(fit.maxErrorPx > notablePx ? [`The refit misses by up to ${miss}. ${remedy(best.nearest())}`] : []),
    ...(known || options.maxAngleDeg
      ? []
      : [`The file does not say where it was calibrated, so the field was taken as the picture out to ${reach}.`]),
  ];
  const field = options.maxAngleDeg
    ? { observedAnglesDeg: [observedAnglesDeg?.[0] ?? 0, fieldDeg] as [number, number] }
    : { observedAnglesDeg, region };
  return { ...fit, camera: { ...fit.camera, ...field }, refitted: true, fieldDeg, warnings };
}

/** In millimetres, and against the first camera. A camera by itself keeps the pose that its file gave it. */
function posesFor(
  { cameras, lengthUnit }: CameraSet,
  format: CameraFormat,
  unitMm?: number,
): SetCamera['cameraFromRig'][] {
  const poses = cameras.flatMap(({ cameraFromRig }) => cameraFromRig ?? []);
  if (poses.length < cameras.length || !format.holdsPoses(cameras.length)) return [];
  const own = format.name === 'boresight';
  const reversed = !own && cameras.find(({ mirrored }) => mirrored);
  if (reversed)
    throw new InputError(
      `${reversed.name} is reversed by a mirror against the first camera, which ${format.label} cannot hold. Convert each camera by itself.`,
    );
  const factor = lengthUnit === 'mm' ? 1 : (unitMm ?? (own || cameras.length === 1 ? 1 : null));
  if (factor === null) {
    const [lengths, remedy] =
      lengthUnit === 'squares'
        ? ['count squares', 'the side of a square and calibrate again, or ']
        : ['are in no stated unit', ''];
    throw new InputError(
      `The rig’s lengths ${lengths}, and ${format.label} needs true ones. ` +
        `Give ${remedy}the unit’s length to convert --unit.`,
    );
  }
  const [first] = poses;
  const atOrigin = cameras.length === 1 || [...first.rotation, ...first.translation].every((value) => value === 0);
  return poses.map((pose, i) =>
    scaledPose(
      atOrigin ? pose : i === 0 ? AT_ORIGIN : compactPose(compose(expandPose(pose), invert(expandPose(first)))),
      factor,
    ),
  );
}

/** Whether the second camera of a pair stands to the left of the first. */
function isRightFirst({ cameras }: CameraSet): boolean {
  const poses = cameras.flatMap(({ cameraFromRig }) => (cameraFromRig ? expandPose(cameraFromRig) : []));
  if (cameras.length !== 2 || poses.length !== 2) return false;
  const [x, y] = centerOf(compose(poses[1], invert(poses[0])));
  return -x > Math.abs(y);
}

function reframed(camera: SetCamera, reframing: Reframing): SetCamera {
  const { name, cameraFromRig, mirrored, overlaps } = camera;
  return reframing.crop || reframing.resize
    ? { ...reframeCamera(camera, reframing), name, cameraFromRig, mirrored, overlaps }
    : camera;
}

export function convertCameras(given: CameraSet, name: FormatName, options: ConversionOptions = {}): Conversion {
  const [format, several] = [formatNamed(name), given.cameras.length > 1];
  const order = format.leftFirst && isRightFirst(given) ? [1, 0] : [...given.cameras.keys()];
  const set = { ...given, cameras: order.map((source) => given.cameras[source]) };
  const poses = posesFor(set, format, options.unitMm);
  const nameOf = (i: number): string => set.cameras[i].name ?? `cam${order[i]}`;
  const cameras = set.cameras.map((camera, i) => {
    const convert = (): ConvertedCamera => convertCamera(reframed(camera, options), format, options);
    return { ...(several ? naming(nameOf(i), convert) : convert()), source: order[i] };
  });
  const written = cameras.map(({ camera }, i) => {
    const { name: own, mirrored, overlaps } = set.cameras[i];
    return { ...camera, name: own, mirrored, overlaps, cameraFromRig: poses[i] };
  });
  const hadPoses = set.cameras.every(({ cameraFromRig }) => cameraFromRig);
  const warnings = [
    ...(set.warnings ?? []),
    ...new Set(set.cameras.flatMap(({ imageSize }) => stretchWarnings(imageSize, options))),
    ...(order[0] === 0
      ? []
      : [
          `${format.label} expects the left camera first, so the first file is ${nameOf(0)} and the second ${nameOf(1)}.`,
        ]),
    ...cameras.flatMap((camera, i) =>
      camera.warnings.map((warning) => (several ? `${nameOf(i)}: ${warning}` : warning)),
    ),
    ...(set.cameras.some(({ trust }) => trust === 'undetermined')
      ? ['The views did not determine this camera, so its parameters mean nothing.']
      : []),
    ...(several && hadPoses && poses.length === 0
      ? [`${format.label} has no place for this rig’s poses, so only the lenses are written.`]
      : []),
    ...(several && !hadPoses && name !== 'boresight' && format.holdsPoses(cameras.length)
      ? ['The cameras have no poses, so only the lenses mean anything.']
      : []),
  ];
  const rescaled = options.unitMm !== undefined && set.lengthUnit !== 'mm';
  const record = rescaled || options.crop || options.resize ? undefined : set.record;
  return {
    texts: format.write({ cameras: written, lengthUnit: rescaled ? 'mm' : set.lengthUnit, record }),
    cameras,
    warnings,
  };
}

/** The first has the name given, and the others their camera's number too. */
export function namesForTexts(name: string, count: number): string[] {
  return Array.from({ length: count }, (_, i) => (i === 0 ? name : name.replace(/(\.[^./\\]*)?$/, `-cam${i}$1`)));
}
