export const STEP_NAMES = [
  'setup',
  'capture',
  'align',
  'calibrate',
  'selfcal',
  'reconstruct',
  'rectify',
  'measure',
  'export',
] as const;
export type StepName = (typeof STEP_NAMES)[number];
