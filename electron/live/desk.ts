import * as z from 'zod';
import { InputError } from '../../core/base/errors.ts';
import { BENCH_KINDS, BENCH_LABELS, BENCH_LENS, BENCH_MIRROR, benchCamera } from '../../core/simulate/adjustable.ts';
import { SIMULATED_BOARD } from '../../core/simulate/cameras.ts';
import { afterTurns } from '../../core/simulate/mount.ts';
import { SIMULATED_RIG_KINDS } from '../../core/simulate/rigs.ts';
import { decoderFor } from '../capture/decoders.ts';
import { parseAddress } from '../capture/devices.ts';
import type { Lab } from '../lab/lab.ts';
import { NotFoundError } from '../store/not-found.ts';
import { WorkerPool } from '../workers/pool.ts';
import { BenchSource } from './bench-source.ts';
import { JointCapture } from './joint-capture.ts';
import { RigBenchSource, RigHand } from './rig-bench-source.ts';
import { LiveRun, type LiveSource } from './run.ts';

export const sourceSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('window'), label: z.string().max(200) }),
  /** Whatever the lab opens itself: a camera's number, a stream or a video. */
  z.object({ kind: z.literal('native'), address: z.string().max(2000) }),
  z.object({ kind: z.literal('bench'), camera: z.enum(BENCH_KINDS) }),
  z.object({ kind: z.literal('rig'), rig: z.enum(SIMULATED_RIG_KINDS), camera: z.int().min(0) }),
]);

export type SourceChoice = z.infer<typeof sourceSchema>;

/** Holds the one source that is live, or one for each camera of a rig. Their frames have a thread of their own, so that a long job never stops the picture. */
export class LiveDesk {
  private readonly lab: Lab;
  private readonly pool = new WorkerPool(1);
  private readonly runs = new Map<number, LiveRun>();
  private joint: JointCapture | null = null;
  private readonly hand = new RigHand(() => this.joint?.captures ?? 0);

  constructor(lab: Lab) {
    this.lab = lab;
  }

  async start(sessionId: number, choice: SourceChoice): Promise<void> {
    const source = await this.resolve(sessionId, choice);
    this.prepare(sessionId, choice, source.label);
    const rigId = this.lab.sessions.rigIdOf(sessionId);
    const sameRig = rigId !== null && rigId === this.joint?.rigId;
    const earlier = [...this.runs.keys()].filter((id) => id === sessionId || !sameRig).map((id) => this.stop(id));
    if (!sameRig) this.joint = rigId === null ? null : new JointCapture(this.lab, rigId);
    this.joint?.forget();
    this.runs.set(sessionId, new LiveRun(this.lab, this.pool, sessionId, source, this.joint));
    await Promise.all(earlier);
  }

  runOf(sessionId: number): LiveRun {
    const run = this.runs.get(sessionId);
    if (!run) throw new NotFoundError('This session is no longer live. Choose a source to go on.');
    return run;
  }

  async stop(sessionId: number): Promise<void> {
    const run = this.runs.get(sessionId);
    this.runs.delete(sessionId);
    await run?.close();
  }

  async close(): Promise<void> {
    await Promise.all([...this.runs.keys()].map((id) => this.stop(id)));
    await this.pool.close();
  }

  private async resolve(sessionId: number, choice: SourceChoice): Promise<LiveSource> {
    if (choice.kind === 'window') return { label: choice.label, open: null };
    if (choice.kind === 'bench')
      return {
        label: `Simulated ${BENCH_LABELS[choice.camera].toLowerCase()}`,
        open: () =>
          new BenchSource(() => {
            const { benchMirror, benchScrews } = this.lab.sessions.get(sessionId).settings;
            return benchCamera(choice.camera, afterTurns(benchMirror, benchScrews));
          }, this.pool),
      };
    if (choice.kind === 'rig')
      return { label: 'Simulated', open: () => new RigBenchSource(choice.rig, choice.camera, this.hand, this.pool) };
    const { address, label } = parseAddress(choice.address);
    const decoder = await decoderFor(address);
    return { label, open: () => decoder.openLive(address) };
  }

  /** Fills in an empty session from its source. Simulated and real views do not share a session, so that its label stays true. */
  private prepare(sessionId: number, choice: SourceChoice, label: string): void {
    const { sessions, views } = this.lab;
    const simulated = choice.kind === 'bench' || choice.kind === 'rig';
    const isEmpty = views.list(sessionId).length === 0;
    if (!isEmpty && sessions.get(sessionId).simulated !== simulated) {
      throw new InputError(
        `This session holds ${simulated ? 'real' : 'simulated'} views. Start a new session for ${simulated ? 'the bench' : 'a real camera'}.`,
      );
    }
    if (!isEmpty) return;
    sessions.setSimulated(sessionId, simulated);
    if (choice.kind === 'rig') sessions.setSimulated(sessions.rigIdOf(sessionId) ?? sessionId, true);
    if (choice.kind === 'bench')
      sessions.update(sessionId, { board: SIMULATED_BOARD.size, squareMm: SIMULATED_BOARD.squareMm });
    if (choice.kind === 'bench' && choice.camera === 'adjustable')
      sessions.update(sessionId, { mirror: BENCH_MIRROR, lens: { name: 'Simulated lens', camera: BENCH_LENS } });
    // An address is no name for a camera.
    const named = choice.kind !== 'native' || /^\d+$/.test(choice.address);
    // A source that gave no view, such as one that would not open, does not keep its name on the session.
    const { camera } = sessions.get(sessionId).settings;
    if (named && (!camera || camera === this.runs.get(sessionId)?.label))
      sessions.update(sessionId, { camera: label.slice(0, 200) });
    this.lab.changed(sessionId);
  }
}
