// What a session's views so far mean for the next one.
import type { Suggestion } from '../../core/assess/guidance/candidates.ts';
import { footprintOf, isNovel, type Footprint } from '../../core/assess/guidance/footprint.ts';
import { gainFunction } from '../../core/assess/guidance/gain.ts';
import { coverageGainOf } from '../../core/assess/guidance/guidance.ts';
import { OPENING_VIEWS } from '../../core/assess/guidance/opening.ts';
import { planNext, wantedPxOf } from '../../core/assess/guidance/plan.ts';
import type { ImageSize } from '../../core/base/image/image.ts';
import { lensOf } from '../../core/camera/models/camera.ts';
import { solvePnP } from '../../core/estimate/intrinsics/pnp.ts';
import type { BoardSize } from '../../core/targets/common/lattice.ts';
import type { Target } from '../../core/targets/registry.ts';
import type { TargetView } from '../../core/targets/view.ts';
import type { Lab } from '../lab/lab.ts';
import { startSolve } from '../results/jobs.ts';
import { CALIBRATION, calibrationSha256 } from '../results/kinds/calibration.ts';

export interface Situation {
  board: BoardSize | null;
  target: Target | null;
  imageSize: ImageSize | null;
  viewCount: number;
  /** The last view is still being taken into account. */
  busy: boolean;
  done: boolean;
  /** Why more views cannot finish the capture. */
  obstacle?: string;
  /** Null until a calibration can plan. */
  next: Suggestion | null;
  isWorthTaking(view: TargetView): boolean;
}

/** Nobody matches an outline exactly, so a view counts when it brings this fraction of what the best one would. */
const MIN_BENEFIT_FRACTION = 0.35;
/** The robust scale for a live view's pose. It is loose, since the calibration may still be rough there. */
const POSE_SCALE_PX = 3;

/** Starts a calibration when the views have changed. `tried` remembers the inputs, so that one that fails is not repeated. */
export function assess(lab: Lab, sessionId: number, skipped: readonly number[], tried: Set<string>): Situation {
  const { settings } = lab.sessions.get(sessionId);
  const inputs = lab.inputs(sessionId);
  const hash = calibrationSha256({ inputs, settings });
  const current = lab.results.list(sessionId, CALIBRATION).find(({ inputsSha256: made }) => made === hash);
  const running = (): boolean => Object.values(lab.jobs.statuses(sessionId)).some((job) => job?.state === 'running');
  if (!current && !running() && inputs.usable.length >= OPENING_VIEWS && !tried.has(hash)) {
    tried.add(hash);
    startSolve(lab, sessionId, CALIBRATION);
  }
  const taken: Footprint[] = inputs.usable.map(footprintOf);
  const isNew = (view: TargetView): boolean => isNovel(footprintOf(view), taken);
  const basics = {
    board: inputs.board,
    target: inputs.target,
    imageSize: inputs.imageSize,
    viewCount: taken.length,
    busy: running(),
  };
  const calibration = current && lab.results.get(current.id, CALIBRATION).data;
  const guidance = calibration?.guidance;
  if (!guidance || calibration.trust === 'undetermined')
    return { ...basics, done: false, next: null, isWorthTaking: isNew };

  const { done, obstacle, need, next } = planNext(calibration, wantedPxOf(settings), skipped);
  const [lens, gainOf] = [lensOf(calibration), gainFunction(calibration, guidance)];
  const benefitOf = (view: TargetView): number => {
    if (need === 'coverageGain') return coverageGainOf(view, guidance.cells);
    const pose = solvePnP(lens, view, POSE_SCALE_PX, false)?.cameraFromTarget[0];
    return pose ? gainOf(view, pose) : 1;
  };
  return {
    ...basics,
    done,
    obstacle,
    next,
    isWorthTaking: (view) => isNew(view) && (!next || benefitOf(view) >= MIN_BENEFIT_FRACTION * next[need]),
  };
}
