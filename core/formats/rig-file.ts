import type { Rig } from '../rig/result.ts';

export const RIG_FILE_VERSION = 1;

/** Each entry of `cameras` has the fields of a camera file, and serves as one when saved by itself. */
export function formatRigFile({ lengthUnit, rms, trust, warnings, baselines, cameras }: Rig, name?: string): string {
  const file = { format: 'boresight-rig', version: RIG_FILE_VERSION, name, lengthUnit, rms, trust, warnings };
  return `${JSON.stringify({ ...file, baselines, cameras }, null, 2)}\n`;
}
