// The cameras of a rig see one target, but each has recognised it by itself.
import { InputError } from '../base/errors.ts';
import { lowest } from '../base/math/statistics.ts';
import type { RigWording } from '../estimate/rig/wording.ts';
import type { BoardSize } from '../targets/common/lattice.ts';
import { sameSize } from '../targets/grid.ts';
import { kindOf, type Target } from '../targets/registry.ts';
import { cornerCounts, formatTarget, markersOf, targetTitle } from '../targets/target.ts';

/** A camera that mostly sees a part of the board infers too small a size. */
export function commonBoard(inferred: readonly (BoardSize | null)[]): BoardSize | null {
  const sizes = inferred.filter((size) => size !== null);
  return lowest(sizes, ([columns, rows]) => -columns * rows) ?? null;
}

/** Without markers, points that were found for one size can be numbered for another. */
function canRenumber(own: Target, other: Target): boolean {
  return kindOf(own) === kindOf(other) && !markersOf(own);
}

/** `onTarget` reads a camera's photos again, where it inferred another size. */
export function onCommonBoard<Camera>(
  cameras: readonly Camera[],
  targetOf: (camera: Camera) => Target | null,
  onTarget: (camera: Camera, target: Target) => Camera,
): Camera[] {
  const targets = cameras.map(targetOf).filter((target) => target !== null);
  const largest = lowest(targets, (target) => -cornerCounts(target)[0] * cornerCounts(target)[1]);
  return cameras.map((camera) => {
    const own = targetOf(camera);
    return largest && own && canRenumber(own, largest) && !sameSize(cornerCounts(own), cornerCounts(largest))
      ? onTarget(camera, largest)
      : camera;
  });
}

/** Markers put their corners in other places on a board of another size, which would shift one camera. */
export function checkOneTarget(
  cameras: readonly { name: string; target?: Target | null }[],
  wording: RigWording,
): void {
  const seen = cameras.flatMap(({ name, target }) => (target ? { name, target } : []));
  const [first] = seen;
  const other = seen.find(
    ({ target }) => !canRenumber(target, first.target) && formatTarget(target) !== formatTarget(first.target),
  );
  if (!other) return;
  const [one, another] = [first, other].map(
    ({ name, target }) => `${name} shows the ${targetTitle(target)} (${formatTarget(target)})`,
  );
  throw new InputError(
    `${one}, but ${another}. If they see one target, ${wording.askForTarget}. If each has its own, ${wording.askForSeparateBoards}.`,
  );
}
