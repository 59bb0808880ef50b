import { verifyCamera, type Verification } from '../assess/compare/verify.ts';
import type { CalibratedCamera } from '../camera/calibrated-camera.ts';
import { lensOf } from '../camera/models/camera.ts';
import { withAllViews } from '../estimate/intrinsics/result.ts';
import { checkPointsFit } from '../targets/view.ts';
import { entriesOf, withEveryBoard, type Observations } from './observations.ts';
import { withOrientedCells } from './orient-cells.ts';

export interface VerifiedIntrinsics extends Verification {
  warnings: string[];
}

/** Checks a stored camera against new views, and accounts for every photo. */
export function verifyIntrinsics(
  given: Observations,
  camera: CalibratedCamera,
  { maxRmsPx }: { maxRmsPx?: number } = {},
): VerifiedIntrinsics {
  const observations = withEveryBoard(given);
  const { imageSize, warnings = [] } = observations;
  checkPointsFit(observations.views, imageSize);
  const { views } = withOrientedCells(observations, lensOf(camera));
  const verification = verifyCamera(camera, views, imageSize, maxRmsPx);
  return withAllViews({ ...verification, warnings: [] }, entriesOf(observations), warnings);
}
