// Cameras of one make get one model, so that their parameters can be compared and a stereo tool reads them alike.
import { groupBy } from '../../base/collections.ts';
import { imageHeightOf } from '../../camera/models/camera.ts';
import { candidateNamed, chooseModel } from '../intrinsics/choose-model.ts';
import { observedAngleRad } from '../intrinsics/observed-rays.ts';
import { withModel, type CalibrationOptions, type SolveRecord } from '../intrinsics/solve.ts';

/** Lenses of one make differ by a few per cent in scale. */
const LIKE_SCALE = 0.1;

function areAlike(a: SolveRecord, b: SolveRecord): boolean {
  const angleRad = Math.min(observedAngleRad(a.fit), observedAngleRad(b.fit));
  const [first, second] = [a, b].map(({ fit }) => imageHeightOf(fit, angleRad, 0).px);
  const mirrors = [a, b].filter(({ outlook }) => outlook.kind === 'mirror').length;
  return String(a.imageSize) === String(b.imageSize) && mirrors !== 1 && Math.abs(first / second - 1) < LIKE_SCALE;
}

/** A camera whose model was named, or that was solved plainly, stays as it is. */
export function withSharedModels(records: readonly SolveRecord[], asked: readonly CalibrationOptions[]): SolveRecord[] {
  const open = records.filter(({ candidates }, i) => (asked[i].model ?? 'auto') === 'auto' && candidates.length > 0);
  const leaderOf = (record: SolveRecord): SolveRecord | undefined => open.find((other) => areAlike(other, record));
  const groups = [...groupBy(open, leaderOf).values()];
  return records.map((record) => {
    const group = groups.find((each) => each.includes(record)) ?? [record];
    const { outlook } = group.find((each) => each.outlook.kind !== 'ordinary') ?? group[0];
    const name =
      group.length > 1
        ? chooseModel(
            group.map(({ candidates }) => candidates),
            outlook,
          )
        : undefined;
    const shared = candidateNamed(record.candidates, name);
    return shared && name !== record.fit.model.name ? withModel(record, shared) : record;
  });
}
