import { SIMULATED_CAMERAS, SIMULATED_KINDS, SIMULATED_LABELS } from '../../core/simulate/cameras.ts';
import { shareCalledPure } from '../support/parallax.ts';
import { expectTarget, printTable } from './measure.ts';

const TRIALS = 300;
const rows = SIMULATED_KINDS.map((kind) => {
  const [pure, moved] = [0, 0.5].map((parallaxDeg) => shareCalledPure(SIMULATED_CAMERAS[kind], parallaxDeg, TRIALS));
  expectTarget(pure >= 0.99 && moved <= 0.01, `${kind} pairs: 99% right each way`);
  return [SIMULATED_LABELS[kind], ...[pure, 1 - moved].map((share) => `${(100 * share).toFixed(1)}%`)];
});
printTable('Parallax', ['Camera', 'Rotations recognised', '0.5° refused'], rows);
