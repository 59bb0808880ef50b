// The screens of a session, and which of them each job has.
import type { Job } from '../../core/assess/conformity/jobs.ts';

export const STEP_LABELS = {
  setup: 'Set up',
  capture: 'Capture',
  align: 'Check',
  adjust: 'Adjust',
  calibrate: 'Calibrate',
  sweep: 'Sweep',
  selfcal: 'Self-calibrate',
  rectify: 'Rectify',
  result: 'Result',
  compare: 'Compare',
  measure: 'Measure',
  reconstruct: 'Reconstruct',
} as const;

export type StepName = keyof typeof STEP_LABELS;
export const STEP_NAMES = Object.keys(STEP_LABELS) as StepName[];

export const JOB_STEPS: Record<Job, readonly StepName[]> = {
  lens: ['setup', 'capture', 'calibrate', 'rectify', 'result'],
  mirror: ['setup', 'align', 'adjust', 'calibrate', 'rectify', 'result'],
  rig: ['setup', 'capture', 'calibrate', 'rectify', 'result'],
  field: ['sweep', 'selfcal', 'rectify', 'result'],
};

/** These are one click away, and are never left undone. */
export const JOB_TOOLS: Record<Job, readonly StepName[]> = {
  lens: ['align', 'compare', 'measure', 'reconstruct', 'selfcal'],
  mirror: ['capture', 'compare', 'measure', 'reconstruct'],
  rig: [],
  field: ['compare', 'measure', 'reconstruct'],
};

/** Where a tool has another name than the step that it is in another job. */
export const TOOL_LABELS: Partial<Record<StepName, string>> = { align: 'Symmetry test', capture: 'Views' };

/** The step on which views arrive. */
export const VIEWS_STEP: Record<Job, StepName> = { lens: 'capture', mirror: 'align', rig: 'capture', field: 'sweep' };
