import { aprilGrid } from './aprilgrid/aprilgrid.ts';
import { charuco } from './charuco/charuco.ts';
import { checkerboard } from './checkerboard/checkerboard.ts';
import { asymmetricCircles, symmetricCircles } from './circles/circles.ts';
import type { TargetKind } from './common/kind.ts';
import type { BoardSize } from './common/lattice.ts';

/** To add a kind of target, give it a folder that exports a `TargetKind`, and list it here. */
const KINDS = [checkerboard, charuco, aprilGrid, symmetricCircles, asymmetricCircles] as const;

type TargetOf<Kind> = Kind extends TargetKind<infer T> ? T : never;

export type Target = TargetOf<(typeof KINDS)[number]>;

/** Any but a plain checkerboard. It names its kind. */
export type NamedTarget = Exclude<Target, BoardSize>;

export const TARGET_KINDS: readonly TargetKind<Target>[] = KINDS;

export function isNamed(target: Target | null | undefined): target is NamedTarget {
  return Boolean(target) && !Array.isArray(target);
}

/** With no target stated, it is a checkerboard that is looked for. */
export function kindOf(target: Target | null | undefined): TargetKind<Target> {
  return (isNamed(target) && TARGET_KINDS.find(({ name }) => name === target.kind)) || checkerboard;
}
