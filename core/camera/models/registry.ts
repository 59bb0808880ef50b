import { InputError } from '../../base/errors.ts';
import { doubleSphere } from './double-sphere.ts';
import { eucm } from './eucm.ts';
import { kannalaBrandt } from './kannala-brandt.ts';
import { mei } from './mei.ts';
import { parameterNames, type CameraModel } from './model.ts';
import { pinhole } from './pinhole.ts';
import { radialPolynomial } from './radial-polynomial.ts';
import { rational } from './rational.ts';
import { rolledScaramuzza } from './rolled-scaramuzza.ts';
import { scaramuzza } from './scaramuzza.ts';
import { skewedPinhole } from './skewed-pinhole.ts';
import { skewedKannalaBrandt, skewedMei } from './skewed-wide.ts';
import { splined, splinedOf } from './splined.ts';
import { thinPrism } from './thin-prism.ts';

/** The pinhole, which every tool reads, and then by number of parameters. */
export const AUTO_MODELS = [pinhole, eucm, doubleSphere, kannalaBrandt, scaramuzza, mei, rational] as const;

/** Those that a calibration can be asked for. */
export const MODELS = [...AUTO_MODELS, skewedPinhole, splined] as const;
/** The rest hold other tools' cameras exactly. */
const ALL_MODELS = [...MODELS, rolledScaramuzza, thinPrism, skewedKannalaBrandt, skewedMei, radialPolynomial] as const;

export type ModelName = (typeof ALL_MODELS)[number]['name'];

export const MODEL_NAMES: ModelName[] = MODELS.map(({ name }) => name);

/** Those that a camera file can hold. */
export const ALL_MODEL_NAMES: ModelName[] = ALL_MODELS.map(({ name }) => name);

export function modelNamed(name: ModelName): CameraModel<ModelName> {
  return ALL_MODELS[ALL_MODEL_NAMES.indexOf(name)];
}

/** As `modelNamed`, but a spline's parameters also say how many it has. */
export function modelOf({
  model,
  parameters,
}: {
  model: ModelName;
  parameters: Record<string, number>;
}): CameraModel<ModelName> {
  return model === splined.name ? splinedOf(parameters) : modelNamed(model);
}

/** Those that a user may hold at their neutral value. A spline has none. */
export function fixableOf(model: ModelName | 'auto'): string[] {
  const models = model === 'auto' ? AUTO_MODELS : [modelNamed(model)];
  return model === splined.name ? [] : [...new Set(models.flatMap((each) => parameterNames(each).slice(2)))];
}

/** Throws when `fix` names a parameter that no model in question can hold. */
export function checkFixable(model: ModelName | 'auto', fix: readonly string[]): void {
  const fixable = fixableOf(model);
  const unknown = fix.find((name) => !fixable.includes(name));
  if (unknown === undefined) return;
  const remedy = fixable.length > 0 ? `Choose from ${fixable.join(', ')}.` : 'None of its parameters can.';
  throw new InputError(`"${unknown}" cannot be fixed${model === 'auto' ? '' : ` in the ${model} model`}. ${remedy}`);
}
