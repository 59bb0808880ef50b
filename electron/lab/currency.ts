import type { ResultKind } from '../store/results.ts';
import type { Settings } from '../store/settings.ts';
import { coordinateSums, inputsSha256, rigSha256, type ViewDigest } from './hashes.ts';
import type { SessionInputs } from './inputs.ts';
import type { Lab } from './lab.ts';
import { membersOf, type RigMember } from './rigs.ts';
import { newestCalibrationId, SCENE_KINDS, sceneSha256 } from './scene-inputs.ts';

/** A view's stored points never change. These settings alone can change what it amounts to. */
const shapingOf = ({ marks, board, squareMm }: Settings): Partial<Settings> => ({ marks, board, squareMm });

/** Tells which of a session's results are current, as the session stands now. */
export class Currency {
  /** For each kind of result, the hashes that one made now would have. A calibration may be a self-calibration. */
  readonly hashes: Record<ResultKind, string[]>;
  private readonly lab: Lab;
  private readonly sessionId: number;
  private readonly settings: Settings;
  private readonly inputs: SessionInputs;
  private readonly members: RigMember[];
  private readonly summedHashes: Record<ResultKind, string[]>;

  constructor(lab: Lab, sessionId: number, inputs = lab.inputs(sessionId), members = membersOf(lab, sessionId)) {
    this.lab = lab;
    this.sessionId = sessionId;
    this.settings = lab.sessions.get(sessionId).settings;
    this.inputs = inputs;
    this.members = members;
    this.hashes = this.hashesBy();
    this.summedHashes = this.hashesBy(coordinateSums);
  }

  /** Which of `hashes` the result answers to, or −1 when it is stale. */
  placeOf(kind: ResultKind, { id, inputsSha256: made }: { id: number; inputsSha256: string }): number {
    const place = this.hashes[kind].indexOf(made);
    if (place >= 0 || made !== this.summedHashes[kind][0]) return place;
    // A rig's result does not record its cameras' marks, so nothing can show that they have stayed put.
    const hasMarks = this.members.some(({ inputs }) => inputs.views.some(({ status }) => status === 'marked'));
    return !hasMarks && this.hasSamePoints(kind, this.lab.results.settingsOf(id)) ? 0 : -1;
  }

  /** Whether the views gave the very points that they give now, under the settings that a result was made with. */
  hasSamePoints(kind: ResultKind, madeWith: Settings): boolean {
    if (kind !== 'alignment' && kind !== 'calibration') return true;
    if (JSON.stringify(shapingOf(madeWith)) === JSON.stringify(shapingOf(this.settings))) return true;
    const then = this.lab.inputs(this.sessionId, shapingOf(madeWith));
    return inputsSha256(kind, then, this.settings) === this.hashes[kind][0];
  }

  private hashesBy(digest?: ViewDigest): Record<ResultKind, string[]> {
    const { inputs, settings } = this;
    const calibrationId = newestCalibrationId(this.lab, this.sessionId);
    const [selfcal, reconstruction] = SCENE_KINDS.map((kind) => sceneSha256(kind, inputs, settings, calibrationId));
    return {
      alignment: [inputsSha256('alignment', inputs, settings, digest)],
      calibration: [inputsSha256('calibration', inputs, settings, digest), selfcal],
      selfcal: [selfcal],
      reconstruction: [reconstruction],
      rig: [rigSha256(this.members, settings, digest)],
    };
  }
}
