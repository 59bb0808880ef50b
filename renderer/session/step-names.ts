export const STEP_NAMES = [
  'setup',
  'capture',
  'align',
  'calibrate',
  'compare',
  'selfcal',
  'reconstruct',
  'rectify',
  'measure',
  'export',
] as const;
export type StepName = (typeof STEP_NAMES)[number];
