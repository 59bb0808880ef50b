// What a user comes to do.

export const JOBS = ['lens', 'mirror', 'rig', 'field'] as const;
export type Job = (typeof JOBS)[number];

export const JOB_TITLES: Record<Job, string> = {
  lens: 'Calibrate a lens',
  mirror: 'Align a mirror',
  rig: 'Calibrate a rig',
  field: 'Calibrate with no board',
};

/** For a list, where the verb would be repeated. */
export const JOB_NOUNS: Record<Job, string> = { lens: 'Lens', mirror: 'Mirror', rig: 'Rig', field: 'No board' };

/** The name of a unit until it has one. */
export const UNTITLED: Record<Job, string> = {
  lens: 'Untitled lens',
  mirror: 'Untitled mirror',
  rig: 'Untitled rig',
  field: 'Untitled sweep',
};
