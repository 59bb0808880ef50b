import { compose, invert, transform, type Pose } from '../../base/geometry/pose.ts';
import { pointAt, scale } from '../../base/geometry/vector.ts';
import type { TargetView } from '../../targets/view.ts';

/**
 * One camera's view of the target in one frame. In a rig a pose's matrix may include a reflection, since one camera
 * may look through a mirror while another does not.
 */
export interface BoardObservation {
  camera: number;
  frame: string;
  /** The points that the camera's own calibration kept. */
  view: TargetView;
  whole: TargetView;
  /** By this view alone. */
  cameraFromTarget: Pose;
}

/** The observations of one frame, their points numbered alike. */
export interface Frame {
  observations: BoardObservation[];
  rigFromTarget: Pose;
}

/** Where a board stands that one camera alone sees. The first camera's board is the target. */
export interface BoardPlace {
  targetFromBoard: Pose;
  /** Its true size over its stated one. Null holds it to be as stated. */
  scale: number | null;
}

/** The same pose in another unit of length. */
export function rescaled({ rotation, translation }: Pose, factor: number): Pose {
  return { rotation, translation: scale(translation, factor) };
}

function moved(view: TargetView, newFromOld: Pose): TargetView {
  const points = view.pointNames.flatMap((_, i) => transform(newFromOld, pointAt(view.targetPoints, i)));
  return { ...view, targetPoints: Float64Array.from(points) };
}

/** The same observation, with its points given other places on the target. */
export function renumber(observation: BoardObservation, newFromOld: Pose): BoardObservation {
  return {
    ...observation,
    view: moved(observation.view, newFromOld),
    whole: moved(observation.whole, newFromOld),
    cameraFromTarget: compose(observation.cameraFromTarget, invert(newFromOld)),
  };
}

/** The target stands where the first observation puts it. */
export function frameOf(
  observations: BoardObservation[],
  cameraFromRig: readonly Pose[],
  ownBoards?: readonly BoardPlace[],
): Frame {
  const [{ camera, cameraFromTarget: seen }] = observations;
  const own = ownBoards?.[camera];
  const cameraFromTarget = own ? compose(rescaled(seen, own.scale ?? 1), invert(own.targetFromBoard)) : seen;
  return { observations, rigFromTarget: compose(invert(cameraFromRig[camera]), cameraFromTarget) };
}

export function camerasOf({ observations }: Frame): number[] {
  return observations.map(({ camera }) => camera);
}

/** The frame with each of its views changed, both the points kept and the whole. */
export function withViews(frame: Frame, change: (view: TargetView) => TargetView): Frame {
  const observations = frame.observations.map((observation) => {
    const [view, whole] = [change(observation.view), observation.whole];
    return { ...observation, view, whole: whole === observation.view ? view : change(whole) };
  });
  return { ...frame, observations };
}
