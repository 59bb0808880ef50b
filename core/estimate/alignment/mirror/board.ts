import type { TargetView } from '../../../targets/view.ts';
import { COARSE_MODES } from '../../bench/board-modes.ts';
import { withModes, type BoardShape } from '../../bench/board-shape.ts';
import { FlatBoard } from '../../bench/board.ts';

/** About what a print on card does, as standard deviations: a strain, and a fraction of half the board's diagonal. */
const USUAL = { strain: 0.003, bow: 0.005 };

/**
 * A flat board's coarse modes are always free, since a bow too slight to prove still moves the mirror. Finer ones are
 * those that a calibration `found`.
 */
export function freeBoard(views: readonly TargetView[], found: BoardShape): BoardShape {
  const board = found.board ?? FlatBoard.of(views);
  if (!board) return found;
  const modes = [...new Set([...COARSE_MODES, ...found.modes])];
  return withModes({ ...found, board }, modes, (mode) => {
    const usual =
      mode.group === 'aspect' || mode.group === 'shear' ? USUAL.strain : USUAL.bow * Math.hypot(...board.half);
    return Math.max(COARSE_MODES.includes(mode) ? usual : 0, found.beliefs[mode.name]?.sigma ?? 0);
  });
}
