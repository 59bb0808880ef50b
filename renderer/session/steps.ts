import { VERDICT_LABELS } from '../../core/assess/conformity/result.ts';
import { formatSize } from '../../core/base/image/image.ts';
import { counted } from '../../core/base/text.ts';
import { labelOfAlignment, overallVerdict } from '../../core/estimate/alignment/result.ts';
import { STATUS_LABELS } from '../../core/estimate/selfcal/result.ts';
import { isNamed } from '../../core/targets/registry.ts';
import { targetName } from '../../core/targets/target.ts';
import type { JobStatus } from '../../electron/lab/job-list.ts';
import type { Standing } from '../../electron/results/standing.ts';
import { formatPx } from '../lib/format.ts';
import { SELFCAL_TONES, TRUST_TONES, VERDICT_TONES, type Tone } from '../lib/tones.ts';
import type { OpenSession, ShownResults } from './open-session.svelte.ts';
import { JOB_STEPS, JOB_TOOLS, STEP_NAMES, VIEWS_STEP, type StepName } from './step-names.ts';
import { withWrongBoard } from './wrong-board.ts';

export interface StepStatus {
  tone: Tone;
  text: string;
}

const BUSY: StepStatus = { tone: 'busy', text: 'Working…' };
const FAILED: StepStatus = { tone: 'fail', text: 'Failed' };
const STALE: StepStatus = { tone: 'stale', text: 'Stale' };
const CUT_SHORT: StepStatus = { tone: 'caution', text: 'Import cut short' };

/** A job that is running, or has failed, matters more than any earlier result. */
function jobStatus(job: JobStatus | undefined): StepStatus | undefined {
  return job && { running: BUSY, failed: FAILED, cancelled: undefined }[job.state];
}

function captureStatus(session: OpenSession): StepStatus {
  const [usable, total] = [session.state.usableViews, session.views.length];
  if (session.feed) return { tone: usable > 0 ? 'pass' : 'idle', text: `Live, ${counted(usable || total, 'view')}` };
  if (session.activity('import', 'detection')) return BUSY;
  if (session.missingFiles.length > 0) return CUT_SHORT;
  if (withWrongBoard(session)) return { tone: 'fail', text: 'Wrong board' };
  if (total === 0) return { tone: 'idle', text: 'No views yet' };
  if (usable === 0 && session.state.sceneViewIds.length > 0)
    return { tone: 'idle', text: `${counted(total, 'view')}, no board` };
  return {
    tone: usable > 0 ? 'pass' : 'fail',
    text: usable === total ? counted(total, 'view') : `${usable} of ${counted(total, 'view')}`,
  };
}

function alignStatus({ alignment }: ShownResults): StepStatus {
  if (!alignment) return { tone: 'idle', text: 'Not checked' };
  const verdict = overallVerdict(alignment.data);
  return alignment.stale ? STALE : { tone: VERDICT_TONES[verdict], text: labelOfAlignment(alignment.data) };
}

function fitStatus(calibration: ShownResults['calibration' | 'rig']): StepStatus {
  if (!calibration) return { tone: 'idle', text: 'Not calibrated' };
  const { trust, rms } = calibration.data;
  return calibration.stale
    ? STALE
    : { tone: TRUST_TONES[trust], text: trust === 'undetermined' ? 'Not determined' : `RMS ${formatPx(rms, 2)}` };
}

function selfcalStatus({ selfcal }: ShownResults): StepStatus {
  if (!selfcal) return { tone: 'idle', text: 'Not calibrated' };
  return selfcal.stale ? STALE : { tone: SELFCAL_TONES[selfcal.data.status], text: STATUS_LABELS[selfcal.data.status] };
}

function setupStatus({ state, cameras, settings }: OpenSession): StepStatus {
  const { board, target, mixedSizes } = cameras.at(0)?.state ?? state;
  if (mixedSizes) return { tone: 'pass', text: 'Several boards' };
  const shown = target ?? settings.board;
  if (isNamed(shown)) return { tone: 'pass', text: targetName(shown).replace(' board', '') };
  const size = board ?? shown;
  return size ? { tone: 'pass', text: `${formatSize(size)} board` } : { tone: 'idle', text: 'Any board' };
}

function rigCaptureStatus(session: OpenSession): StepStatus {
  if (session.activity('import', 'detection')) return BUSY;
  if (session.missingFiles.length > 0) return CUT_SHORT;
  const ready = session.cameras.every((camera) => camera.state.usableViews > 0);
  return { tone: ready ? 'pass' : 'idle', text: counted(session.cameras.length, 'camera') };
}

function sweepStatus(session: OpenSession): StepStatus {
  const { length } = session.state.sceneViewIds;
  const isSettled = !session.feed && !session.activity('import', 'detection') && session.missingFiles.length === 0;
  return length > 0 && isSettled ? { tone: 'pass', text: counted(length, 'view') } : captureStatus(session);
}

function checkStatus(session: OpenSession): StepStatus {
  if (session.activity('import', 'detection')) return BUSY;
  if (session.missingFiles.length > 0) return CUT_SHORT;
  return jobStatus(session.state.jobs.alignment) ?? alignStatus(session.shown);
}

function adjustStatus({ settings: { adjustments }, shown: { alignment } }: OpenSession): StepStatus {
  const verdict = alignment && !alignment.stale ? overallVerdict(alignment.data) : null;
  if (verdict === 'fail') return { tone: 'caution', text: 'Needed' };
  if (adjustments.length > 0) return { tone: verdict === 'pass' ? 'pass' : 'idle', text: 'Adjusted' };
  return verdict === 'pass' ? { tone: 'pass', text: 'Not needed' } : { tone: 'idle', text: 'If the check fails' };
}

function calibrateStatus({ job, state: { jobs }, shown }: OpenSession): StepStatus {
  const kind = job === 'rig' ? 'rig' : 'calibration';
  return jobStatus(jobs[kind]) ?? fitStatus(shown[kind]);
}

/** There is nothing to finish here, so it is as done as the camera is. */
function rectifyStatus({ shown }: OpenSession): StepStatus {
  const fit = shown.rig ?? shown.calibration;
  if (!fit || fit.data.trust === 'undetermined') return { tone: 'idle', text: 'Needs calibration' };
  return { tone: fit.stale ? 'stale' : TRUST_TONES[fit.data.trust], text: 'Ready' };
}

/** The same on Home. */
export function verdictStatus({ conformity, stale }: Standing): StepStatus {
  if (conformity) return { tone: VERDICT_TONES[conformity.verdict], text: VERDICT_LABELS[conformity.verdict] };
  return stale ? STALE : { tone: 'idle', text: 'No verdict yet' };
}

/** A tool has none. */
export const STEP_STATUSES: Partial<Record<StepName, (session: OpenSession) => StepStatus>> = {
  setup: setupStatus,
  capture: (session) => (session.job === 'rig' ? rigCaptureStatus(session) : captureStatus(session)),
  align: checkStatus,
  adjust: adjustStatus,
  calibrate: calibrateStatus,
  sweep: sweepStatus,
  selfcal: ({ state, shown }) => jobStatus(state.jobs.selfcal) ?? selfcalStatus(shown),
  rectify: rectifyStatus,
  result: ({ state }) => verdictStatus(state),
};

/** The job's own, and any other screen on which the session has something to show. */
export function toolsOf({ job, state: { results, usableViews } }: OpenSession): StepName[] {
  const holdsSomething: Partial<Record<StepName, boolean>> = {
    capture: usableViews > 0,
    align: results.alignment.length > 0,
    calibrate: results.calibration.length > 0,
    selfcal: results.selfcal.length > 0,
  };
  const others = job === 'rig' ? [] : STEP_NAMES.filter((name) => holdsSomething[name]);
  return [...new Set([...JOB_TOOLS[job], ...others])].filter((name) => !JOB_STEPS[job].includes(name));
}

/** Where a session opens: on its verdict, or on the first thing that is still to do. */
export function openingStep(session: OpenSession): StepName {
  const { job, missingFiles, state } = session;
  if (missingFiles.length > 0) return job === 'field' ? 'sweep' : 'capture';
  return state.conformity || state.stale ? 'result' : VIEWS_STEP[job];
}
