// The lines that `calibrate` and `rig` share.
import type { LengthUnit } from '../../core/estimate/bench/board-report.ts';
import { opticsRows } from '../../core/estimate/intrinsics/describe.ts';
import { SEPARABLE_KINDS, type Finding, type OpticsReport } from '../../core/estimate/intrinsics/result.ts';
import { MIXED_SIZES } from '../../core/targets/several-boards.ts';
import { targetFlags, targetTitle } from '../../core/targets/target.ts';
import type { Observations } from '../../core/workflows/observations.ts';

/** What the target was taken to be, where the user did not say. */
export function recognizedLines({
  target,
  recognized,
  mixedSizes,
}: Pick<Observations, 'target' | 'recognized' | 'mixedSizes'>): string[] {
  if (!target || !recognized) return [];
  return [`Recognised: ${mixedSizes ? MIXED_SIZES : `${targetTitle(target)} (${targetFlags(target)})`}`];
}

export function opticsLines(camera: Partial<OpticsReport>, unit?: LengthUnit): string[] {
  return opticsRows(camera, unit).flatMap(([label, value]) => (value ? `  ${label}: ${value}` : []));
}

/** For a POSIX shell, so that a name which is pasted stays a name. */
function quoted(text: string): string {
  return /^[\w.,/@+-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** The flags that act on each finding. */
export function findingLines(findings: readonly Finding[], viewCount: number): string[] {
  return findings.flatMap(({ kind, views }) => {
    if (views.length === 0 || views.length >= viewCount) return [];
    const lists = views.some((name) => name.includes(',')) ? views : [views.join(',')];
    const flagged = (flag: string): string => lists.map((list) => `${flag}=${quoted(list)}`).join(' ');
    return [
      `To leave those views out, add ${flagged('--leave-out')}`,
      ...(SEPARABLE_KINDS.includes(kind) ? [`To calibrate them by themselves, add ${flagged('--only')}`] : []),
    ];
  });
}
