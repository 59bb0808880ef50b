import { overallVerdict, type Alignment } from '../../core/estimate/alignment/result.ts';
import { splitSentences } from '../lib/format.ts';
import type { Guidance } from '../session/solving.svelte.ts';

/** The one thing to do about a check that did not pass. */
export function adviceOnCheck(check: Alignment): Guidance {
  const { advice, mirrorPose: pose, verdict, reason } = check;
  if (pose && advice[0] === pose.instruction) {
    const [sentence, detail] = splitSentences(pose.instruction);
    return { sentence, detail: detail || (pose.verdict === 'fail' ? 'The mirror is out of tolerance.' : undefined) };
  }
  const isOffCenter = verdict !== 'fail' && overallVerdict(check) === 'fail';
  return {
    sentence: advice[0],
    detail: isOffCenter
      ? 'The optics are off centre. If they cannot be adjusted, a calibration allows for it.'
      : reason,
  };
}
