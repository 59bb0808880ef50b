import { formatSize } from '../../core/base/image/image.ts';
import { counted } from '../../core/base/text.ts';
import { labelOfAlignment, overallVerdict } from '../../core/estimate/alignment/result.ts';
import { STATUS_LABELS } from '../../core/estimate/selfcal/result.ts';
import { isNamed } from '../../core/targets/registry.ts';
import { targetName } from '../../core/targets/target.ts';
import type { JobStatus } from '../../electron/lab/job-list.ts';
import { formatPx } from '../lib/format.ts';
import { SELFCAL_TONES, TRUST_TONES, VERDICT_TONES, type Tone } from '../lib/tones.ts';
import type { OpenSession, ShownResults } from './open-session.svelte.ts';
import type { StepName } from './step-names.ts';

export interface StepStatus {
  tone: Tone;
  text: string;
}

export const STEP_LABELS: Record<StepName, string> = {
  setup: 'Set up',
  capture: 'Capture',
  align: 'Align',
  calibrate: 'Calibrate',
  compare: 'Compare',
  selfcal: 'Self-calibrate',
  reconstruct: 'Reconstruct',
  rectify: 'Rectify',
  measure: 'Measure',
  export: 'Export',
};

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
  if (!selfcal) return { tone: 'idle', text: 'Needs no board' };
  return selfcal.stale ? STALE : { tone: SELFCAL_TONES[selfcal.data.status], text: STATUS_LABELS[selfcal.data.status] };
}

function reconstructStatus({ reconstruction }: ShownResults): StepStatus {
  if (!reconstruction) return { tone: 'idle', text: 'No scene yet' };
  const { scene } = reconstruction.data;
  if (reconstruction.stale) return STALE;
  return scene ? { tone: 'pass', text: counted(scene.points.length, 'point') } : { tone: 'fail', text: 'No scene' };
}

function setupStatus({ state, cameras, settings }: OpenSession): StepStatus {
  const { board, target, mixedSizes } = cameras.at(0)?.state ?? state;
  if (mixedSizes) return { tone: 'pass', text: 'Several boards' };
  const shown = target ?? settings.board;
  if (isNamed(shown)) return { tone: 'pass', text: targetName(shown).replace(' board', '') };
  const size = board ?? shown;
  return size ? { tone: 'pass', text: `${formatSize(size)} board` } : { tone: 'idle', text: 'Any board' };
}

function rigStatuses(session: OpenSession): Partial<Record<StepName, StepStatus>> {
  const { cameras, state } = session;
  const { rig } = session.shown;
  const determined = rig && rig.data.trust !== 'undetermined';
  const downstream: StepStatus = { tone: 'idle', text: determined ? 'Ready' : 'Needs calibration' };
  const ready = cameras.every((camera) => camera.state.usableViews > 0);
  return {
    setup: setupStatus(session),
    capture: session.activity('import', 'detection')
      ? BUSY
      : session.missingFiles.length > 0
        ? CUT_SHORT
        : { tone: ready ? 'pass' : 'idle', text: counted(cameras.length, 'camera') },
    calibrate: jobStatus(state.jobs.rig) ?? fitStatus(rig),
    rectify: downstream,
    export: downstream,
  };
}

/** A rig has fewer steps. */
export function stepStatuses(session: OpenSession): Partial<Record<StepName, StepStatus>> {
  if (session.cameras.length > 0) return rigStatuses(session);
  const { jobs } = session.state;
  const determined = session.shown.calibration && session.shown.calibration.data.trust !== 'undetermined';
  const downstream: StepStatus = { tone: 'idle', text: determined ? 'Ready' : 'Needs calibration' };
  return {
    setup: setupStatus(session),
    capture: captureStatus(session),
    align: jobStatus(jobs.alignment) ?? alignStatus(session.shown),
    calibrate: jobStatus(jobs.calibration) ?? fitStatus(session.shown.calibration),
    compare: { tone: 'idle', text: session.settings.serial ? `No. ${session.settings.serial}` : 'With an earlier one' },
    selfcal: jobStatus(jobs.selfcal) ?? selfcalStatus(session.shown),
    reconstruct: jobStatus(jobs.reconstruction) ?? reconstructStatus(session.shown),
    rectify: downstream,
    measure: {
      tone: 'idle',
      text: session.settings.marks.length > 0 ? counted(session.settings.marks.length, 'point') : 'No points',
    },
    export: downstream,
  };
}
