import type { ResultRecord } from '../store/results.ts';
import type { Settings } from '../store/settings.ts';
import { coordinateSums } from './kinds/hashes.ts';
import type { ResultKind, Snapshot } from './kinds/kind.ts';

/** A view's stored points never change. These settings alone can change what it amounts to. */
const shapingOf = ({ marks, board, squareMm, squareHeightMm = null }: Settings): Partial<Settings> => ({
  marks,
  board,
  squareMm,
  squareHeightMm,
});

/** Tells which results of one kind are current, as the session stands now. */
export class Currency {
  readonly hashes: string[];
  private readonly session: Snapshot;
  private readonly kind: ResultKind;
  /** The hash that the first release would have stored. */
  private readonly summedHash: string;

  constructor(session: Snapshot, kind: ResultKind) {
    this.session = session;
    this.kind = kind;
    this.hashes = kind.hashesOf(session);
    this.summedHash = kind.hashesOf(session, coordinateSums)[0];
  }

  /** Which of `hashes` the result answers to, or −1 when it is stale. */
  indexOf({ id, inputsSha256: made }: ResultRecord<unknown>): number {
    const index = this.hashes.indexOf(made);
    if (index >= 0 || made !== this.summedHash) return index;
    // A rig's result does not record its cameras' marks, so nothing can show that they have stayed put.
    const hasMarks = this.session.cameras.some(({ inputs }) => inputs.views.some(({ status }) => status === 'marked'));
    return !hasMarks && this.hasSamePoints(id) ? 0 : -1;
  }

  /** Whether the views gave the very points that they give now, under the settings that a result was made with. */
  hasSamePoints(resultId: number): boolean {
    const { session, kind, hashes } = this;
    const hashesPoints = hashes[0] !== this.summedHash;
    const then = shapingOf(session.lab.results.settingsOf(resultId));
    if (!hashesPoints || JSON.stringify(then) === JSON.stringify(shapingOf(session.settings))) return true;
    return kind.hashesOf({ ...session, inputs: session.lab.inputs(session.id, then) })[0] === hashes[0];
  }
}
