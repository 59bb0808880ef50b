// Takes one camera from its views to its verdict.
import { judgeUnit, type UnitResults } from '../assess/conformity/conformity.ts';
import type { Conformity } from '../assess/conformity/result.ts';
import { alignmentOptionsOf, needsOf, type Spec } from '../assess/conformity/spec.ts';
import type { GuidedCalibration } from '../assess/guidance/guidance.ts';
import { InputError } from '../base/errors.ts';
import type { AlignmentOptions } from '../estimate/alignment/align.ts';
import type { Alignment } from '../estimate/alignment/result.ts';
import { measureAlignment } from './alignment.ts';
import { calibrateIntrinsics } from './intrinsics.ts';
import type { Observations } from './observations.ts';
import { MissingScale, type ScaleOptions } from './scale.ts';

interface Made {
  calibration?: GuidedCalibration;
  alignment?: Alignment;
}

export interface InspectionOptions extends Made, Pick<AlignmentOptions, 'lens'>, ScaleOptions {}

export interface Inspection extends Made {
  conformity: Conformity;
}

/**
 * Makes whichever of the alignment check and the calibration the spec needs, unless it is given, and judges them. With
 * one in hand, a failure of the other leaves its limits inconclusive.
 */
export function inspectCamera(observations: Observations, spec: Spec, options: InspectionOptions = {}): Inspection {
  const { imageSize } = observations;
  const { lens, askForSquare, ...given } = options;
  const made: Made = given;
  const needs = needsOf(spec);
  const attempt = (work: () => unknown): void => {
    try {
      work();
    } catch (thrown) {
      if (!(thrown instanceof InputError) || thrown instanceof MissingScale || !(made.alignment ?? made.calibration))
        throw thrown;
    }
  };
  if (needs.includes('alignment'))
    attempt(
      () =>
        (made.alignment ??= measureAlignment(observations, {
          ...alignmentOptionsOf(spec, imageSize),
          lens,
          askForSquare,
        })),
    );
  if (needs.some((need) => need !== 'alignment'))
    attempt(
      () =>
        (made.calibration ??= calibrateIntrinsics(observations, { model: spec.model, pixelSizeUm: spec.pixelSizeUm })),
    );
  return { ...made, conformity: judgeUnit(spec, { ...made, imageSize } satisfies UnitResults) };
}
