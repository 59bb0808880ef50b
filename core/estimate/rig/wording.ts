// Advice that names a setting, which each front end takes in its own way.
import type { BoardObservation } from '../bench/frame.ts';

/** Each follows a comma in a sentence. */
export interface RigWording {
  askForSeparateBoards: string;
  askForOrder: string;
  askForTarget: string;
}

export const LIBRARY_WORDING: RigWording = {
  askForSeparateBoards: 'set separateBoards',
  askForOrder: "set pairing to 'order'",
  askForTarget: 'give it to detectTarget',
};

export const TURN_THE_RIG = 'Add frames with the rig pitched, yawed and rolled, each by 20° or more.';

export function ifSeparate({ askForSeparateBoards }: RigWording): string {
  return `If each camera sees a board of its own, ${askForSeparateBoards}.`;
}

/** Empty unless some camera has no frame in common with any other. */
export function pairingHint(
  cameras: readonly { name: string; entries: { frame: string }[]; observations: BoardObservation[] }[],
  { askForOrder }: RigWording,
): string {
  const frames = cameras.map(({ entries }) => entries.map(({ frame }) => frame));
  const stranger = cameras.find((_, camera) =>
    frames.every((other, i) => i === camera || !other.some((frame) => frames[camera].includes(frame))),
  );
  if (!stranger) return '';
  const [{ view, frame }] = stranger.observations;
  return (
    'Pictures pair by the part of their names that varies, or by the nearest time in them: ' +
    `${view.name} of ${stranger.name} is frame "${frame}", which no other camera has. To pair first with first, ${askForOrder}.`
  );
}
