import { EventEmitter } from 'node:events';
import { counted } from '../../core/base/text.ts';
import { claimFolder, openDatabase } from '../store/database.ts';
import { FeatureStore } from '../store/features.ts';
import { PendingFileStore, type PendingFile } from '../store/pending-files.ts';
import { ResultStore } from '../store/results.ts';
import { SessionStore } from '../store/sessions.ts';
import type { Settings } from '../store/settings.ts';
import { SpecStore } from '../store/specs.ts';
import type { Connection } from '../store/sqlite.ts';
import { StandingCache } from '../store/standings.ts';
import { ViewStore } from '../store/views.ts';
import { WorkerPool } from '../workers/pool.ts';
import { gatherInputs, type SessionInputs } from './inputs.ts';
import { JobList } from './job-list.ts';
import type { RectifiedVideo } from './rectified-videos.ts';
import { discardUploads } from './uploads.ts';

interface LabEvents {
  change: [sessionId: number];
  /** The list of session files that are being imported has changed. */
  arrivals: [];
  /** A spec has been saved, changed or erased. */
  specs: [];
  /** A live source has given a frame. */
  frame: [];
}

/** The stores, threads and jobs that the routes work with. */
export class Lab {
  readonly dataDir: string;
  readonly sessions: SessionStore;
  readonly views: ViewStore;
  readonly features: FeatureStore;
  readonly results: ResultStore;
  readonly pending: PendingFileStore;
  readonly specs: SpecStore;
  readonly standings: StandingCache;
  readonly pool: WorkerPool;
  readonly jobs = new JobList((sessionId) => this.changed(sessionId));
  /** By session. */
  readonly rectifiedVideos = new Map<number, RectifiedVideo>();
  readonly events = new EventEmitter<LabEvents>().setMaxListeners(0);
  private readonly db: Connection;
  /** One entry for each sender that is still at work. */
  private readonly senders = new Set<{ sessionId: number }>();
  private release = (): void => {};

  constructor(dataDir: string, threads?: number) {
    this.dataDir = dataDir;
    this.db = openDatabase(dataDir);
    this.sessions = new SessionStore(this.db);
    this.views = new ViewStore(this.db);
    this.features = new FeatureStore(this.db);
    this.results = new ResultStore(this.db);
    this.pending = new PendingFileStore(this.db);
    this.specs = new SpecStore(this.db);
    this.standings = new StandingCache(this.db);
    this.pool = new WorkerPool(threads);
  }

  /** For the app, which must be alone in its folder. It clears away what a killed one left half done. */
  static own(dataDir: string, threads?: number): Lab {
    const release = claimFolder(dataDir);
    try {
      const lab = new Lab(dataDir, threads);
      lab.release = release;
      discardUploads(dataDir);
      lab.sessions.eraseUnfinished();
      return lab;
    } catch (thrown) {
      release();
      throw thrown;
    }
  }

  /** What the session's views amount to, or would with other settings. */
  inputs(sessionId: number, changes: Partial<Settings> = {}): SessionInputs {
    const inputs = gatherInputs(this.views.list(sessionId), { ...this.sessions.get(sessionId).settings, ...changes });
    const { length } = this.missingFiles(sessionId);
    if (length > 0) inputs.warnings.push(`An import was cut short, so ${counted(length, 'file')} did not arrive.`);
    return inputs;
  }

  /** The session's pending files are on their way, until the returned function is called. */
  expectFiles(sessionId: number): () => void {
    const sender = { sessionId };
    this.senders.add(sender);
    return () => {
      this.senders.delete(sender);
      if (this.db.open) this.changed(sessionId);
    };
  }

  /** The files that were promised, and that nobody is bringing any more. */
  missingFiles(sessionId: number): PendingFile[] {
    return this.isImporting(sessionId) ? [] : this.pending.list(sessionId);
  }

  /** Whether more files are on their way. */
  awaitsFiles(sessionId: number): boolean {
    return this.isImporting(sessionId) && this.pending.list(sessionId).length > 0;
  }

  /** Runs `work` so that all of its writes are kept, or none. */
  atomically<T>(work: () => T): T {
    return this.db.transaction(work)();
  }

  changed(sessionId: number): void {
    this.events.emit('change', sessionId);
    const rigId = this.sessions.rigIdOf(sessionId);
    if (rigId !== null) this.events.emit('change', rigId);
  }

  async close(): Promise<void> {
    await this.jobs.close();
    await this.pool.close();
    await Promise.allSettled([...this.rectifiedVideos.values()].map(({ discard }) => discard()));
    this.db.close();
    this.release();
  }

  private isImporting(sessionId: number): boolean {
    return (
      [...this.senders].some((sender) => sender.sessionId === sessionId) ||
      this.jobs.statuses(sessionId).import?.state === 'running'
    );
  }
}
