import { EventEmitter } from 'node:events';
import { JobList } from '../jobs/job-list.ts';
import { WorkerPool } from '../jobs/pool.ts';
import { openDatabase, type Connection } from '../store/database.ts';
import { FeatureStore } from '../store/features.ts';
import { ResultStore } from '../store/results.ts';
import { SessionStore } from '../store/sessions.ts';
import { ViewStore } from '../store/views.ts';
import { gatherInputs, type SessionInputs } from './inputs.ts';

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

  constructor(dataDir: string, threads?: number) {
    this.dataDir = dataDir;
    this.db = openDatabase(dataDir);
    this.sessions = new SessionStore(this.db);
    this.views = new ViewStore(this.db);
    this.features = new FeatureStore(this.db);
    this.results = new ResultStore(this.db);
    this.pool = new WorkerPool(threads);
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
  }
}
