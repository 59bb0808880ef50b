// What a certificate is made from, and the verdict that follows.
import { judgeUnit } from '../../assess/conformity/conformity.ts';
import type { Job } from '../../assess/conformity/jobs.ts';
import type { Conformity } from '../../assess/conformity/result.ts';
import type { Spec } from '../../assess/conformity/spec.ts';
import { standardSpecFor } from '../../assess/conformity/standard-specs.ts';
import type { GuidedCalibration } from '../../assess/guidance/guidance.ts';
import type { ImageSize } from '../../base/image/image.ts';
import { looksLikeMirror, type FieldCamera } from '../../camera/rectify/framing.ts';
import type { Alignment } from '../../estimate/alignment/result.ts';
import type { Rig } from '../../estimate/rig/result.ts';
import type { SelfCalibration } from '../../estimate/selfcal/result.ts';
import type { CellSize } from '../../targets/grid.ts';
import type { Target } from '../../targets/registry.ts';

/** A camera file holds less than a calibration, and another tool's holds only the camera. */
export type CertifiedCamera = FieldCamera &
  Partial<Omit<GuidedCalibration, keyof FieldCamera | 'trust'>> & { trust?: string };

/** One change of the optics, as far as it was recorded. */
export interface Adjustment {
  /** In ISO form. */
  at?: string;
  /** What the live gauge read at its start and at its end. */
  before?: string | null;
  after?: string | null;
}

export interface CertificateFacts extends CellSize {
  camera?: string;
  serial?: string;
  operator?: string;
  labName?: string;
  notes?: string;
  number: string;
  /** By default, the standard one of the job that the results suggest. */
  spec?: Spec;
  imageSize?: ImageSize | null;
  /** Of the measurement, and of the certificate, in ISO form. */
  measuredAt?: string;
  issuedAt: string;
  target?: Target | null;
  /** It is checkerboards of several sizes. */
  mixedSizes?: boolean;
  calibration?: CertifiedCamera;
  /** That from before the first adjustment. */
  calibrationAsFound?: CertifiedCamera;
  rig?: Rig;
  selfcal?: SelfCalibration;
  /** The checks before the first adjustment and after the last. With no adjustment, there is only `after`. */
  before?: Alignment;
  after?: Alignment;
  adjustments?: Adjustment[];
  cautions?: string[];
  version: string;
}

export type Measured = Omit<CertificateFacts, 'number' | 'issuedAt' | 'version'>;

function jobOf({ rig, selfcal, calibration, before, after, adjustments = [] }: Measured): Job {
  if (rig) return 'rig';
  if (selfcal ?? calibration?.selfCalibrated) return 'field';
  const isAligned = before ?? adjustments.at(0) ?? after?.mirrorPose;
  return isAligned || (after && (!calibration || looksLikeMirror(calibration))) ? 'mirror' : 'lens';
}

export function specOf(facts: Measured): Spec {
  if (facts.spec) return facts.spec;
  return standardSpecFor(jobOf(facts), facts.after ?? facts.before);
}

/** Of the unit as it is left. */
export function conformityOf(facts: Measured): Conformity {
  const { after: alignment, calibration, rig, selfcal, imageSize } = facts;
  return judgeUnit(specOf(facts), { alignment, calibration, rig, selfcal, imageSize });
}
