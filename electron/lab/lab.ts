import { EventEmitter } from 'node:events';
import { JobList } from '../jobs/job-list.ts';
import { WorkerPool } from '../jobs/pool.ts';
import { claimFolder, openDatabase, type Connection } from '../store/database.ts';
import { FeatureStore } from '../store/features.ts';
import { ResultStore } from '../store/results.ts';
import { SessionStore } from '../store/sessions.ts';
import { ViewStore } from '../store/views.ts';
import { gatherInputs, type SessionInputs } from './inputs.ts';
import { discardUploads } from './uploads.ts';

/** The stores, threads and jobs that the routes work with. */
export class Lab {
  readonly dataDir: string;
  readonly sessions: SessionStore;
  readonly views: ViewStore;
  readonly features: FeatureStore;
  readonly results: ResultStore;
  readonly pool: WorkerPool;
  readonly jobs = new JobList((sessionId) => this.changed(sessionId));
  readonly events = new EventEmitter<{ change: [sessionId: number] }>().setMaxListeners(0);
  private readonly db: Connection;
  private release = (): void => {};

  constructor(dataDir: string, threads?: number) {
    this.dataDir = dataDir;
    this.db = openDatabase(dataDir);
    this.sessions = new SessionStore(this.db);
    this.views = new ViewStore(this.db);
    this.features = new FeatureStore(this.db);
    this.results = new ResultStore(this.db);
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

  inputs(sessionId: number): SessionInputs {
    return gatherInputs(this.views.list(sessionId), this.sessions.get(sessionId).settings);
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
    this.db.close();
    this.release();
  }
}
