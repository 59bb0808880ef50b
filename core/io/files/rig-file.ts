import { formatJson } from './json-file.ts';

export const RIG_FILE_VERSION = 1;

type RigFields = Partial<
  Record<'name' | 'lengthUnit' | 'rms' | 'trust' | 'warnings' | 'doubts' | 'baselines' | 'separateBoards', unknown>
> & {
  cameras: object[];
};

/** Each entry of `cameras` has the fields of a camera file, and serves as one when saved by itself. */
export function formatRigFile({
  name,
  lengthUnit,
  rms,
  trust,
  warnings,
  doubts,
  baselines,
  separateBoards,
  cameras,
}: RigFields): string {
  const file = { format: 'boresight-rig', version: RIG_FILE_VERSION, name, lengthUnit, rms, trust, warnings };
  return formatJson({ ...file, doubts, separateBoards, baselines, cameras });
}
