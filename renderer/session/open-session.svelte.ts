import type { Job } from '../../core/assess/conformity/jobs.ts';
import type { Spec } from '../../core/assess/conformity/spec.ts';
import type { CameraRequest } from '../../electron/capture/frames/source.ts';
import type { JobKind, StartableJob } from '../../electron/results/jobs.ts';
import type { ResultData, ResultName } from '../../electron/results/kinds/registry.ts';
import type { SessionState, ViewState } from '../../electron/results/state.ts';
import type { PendingFile } from '../../electron/store/pending-files.ts';
import type { Settings } from '../../electron/store/settings.ts';
import { importer } from '../import/importer.svelte.ts';
import { api, byId, fetchResult, jsonOf } from '../lib/client.ts';
import { nowIso } from '../lib/format.ts';
import { attempt, showFailure, toasts } from '../lib/toasts.svelte.ts';
import { LiveFeed, type Source } from '../live/feed.svelte.ts';
import { lastSources } from '../live/sources.ts';

/** A class, since Svelte would wrap every part of a plain object in a proxy, and a result has thousands. */
class ShownResult<Data> {
  readonly id: number;
  readonly stale: boolean;
  readonly data: Data;

  constructor(id: number, stale: boolean, data: Data) {
    this.id = id;
    this.stale = stale;
    this.data = data;
  }
}

export type ShownResults = { [Name in ResultName]: ShownResult<ResultData[Name]> | null };

export interface Activity {
  label: string;
  fraction: number;
  cancel: () => void;
}

const JOB_LABELS: Partial<Record<JobKind, string>> = {
  import: 'Preparing the views…',
  detection: 'Finding the board…',
  alignment: 'Checking the alignment…',
  calibration: 'Calibrating…',
  selfcal: 'Self-calibrating…',
  reconstruction: 'Reconstructing…',
  rig: 'Calibrating the rig…',
  rectification: 'Rectifying the video…',
};

const routes = api.sessions[':id'];

/** One session as the lab last told it, with what the user has selected, and the actions on it. */
export class OpenSession {
  state: SessionState;
  /** The result on show, of each kind. `open` fills it. */
  readonly shown = $state({} as ShownResults);
  /** Empty unless the session is a rig. */
  cameras = $state.raw<OpenSession[]>([]);
  feed = $state.raw<LiveFeed | null>(null);
  selectedViewId = $state<number | null>(null);
  selectedFrame = $state<string | null>(null);
  /** An earlier result that the user is looking at, instead of the newest. */
  private readonly chosen: Partial<Record<JobKind, number>> = {};
  /** Settings that are on their way to the lab. They show at once, and a refresh must not take them back. */
  private unsaved = $state.raw<Partial<Settings>>({});
  private saving = Promise.resolve();
  private refreshes = 0;

  private constructor(state: SessionState) {
    this.state = $state.raw(state);
  }

  static async open(id: number): Promise<OpenSession> {
    const session = new OpenSession(await jsonOf(routes.$get(byId(id))));
    await session.refresh();
    return session;
  }

  get id(): number {
    return this.state.id;
  }

  get settings(): Settings {
    return { ...this.state.settings, ...this.unsaved };
  }

  get job(): Job {
    return this.unsaved.job ?? this.state.job;
  }

  /** Its own, or else its job's standard one. */
  get spec(): Spec {
    return this.state.spec;
  }

  get views(): ViewState[] {
    return this.state.views.filter(({ status }) => status !== 'removed' && status !== 'earlier');
  }

  /** Of an import that was cut short. A rig's are its cameras'. */
  get missingFiles(): PendingFile[] {
    return [this, ...this.cameras].flatMap(({ state }) => state.missingFiles);
  }

  /** Views from a camera other than the one chosen would spoil nothing. */
  get takesAnyCamera(): boolean {
    return this.state.rigId === null && this.views.length === 0;
  }

  get isCalibrated(): boolean {
    return this.state.results.calibration.some(({ headline }) => headline.trust !== 'undetermined');
  }

  get selectedView(): ViewState | undefined {
    const { views } = this;
    return (
      views.find(({ id }) => id === this.selectedViewId) ?? views.find(({ pixels }) => pixels.length > 0) ?? views.at(0)
    );
  }

  async refresh(): Promise<void> {
    const ticket = ++this.refreshes;
    const state = await jsonOf(routes.$get(byId(this.id)));
    const kinds = Object.keys(state.results) as ResultName[];
    const [shown, cameras] = await Promise.all([
      Promise.all(kinds.map(async (kind) => [kind, await this.load(state, kind)] as const)),
      Promise.all(
        state.cameraIds.map(async (id) => {
          const known = this.cameras.find((camera) => camera.id === id);
          await known?.refresh();
          return known ?? OpenSession.open(id);
        }),
      ),
    ]);
    if (ticket !== this.refreshes) return;
    Object.assign(this, { state, cameras });
    Object.assign(this.shown, Object.fromEntries(shown));
  }

  /** The first of these jobs that is running. Sending files comes before any of them, and a rig's cameras after. */
  activity(...kinds: JobKind[]): Activity | null {
    const { progress } = importer;
    if (progress?.sessionId === this.id) {
      // A video that the window decodes is still being sent while the lab works on it.
      const video = this.state.jobs.import;
      return {
        label: `Importing ${progress.done + 1} of ${progress.total}…`,
        fraction: (progress.done + (video?.state === 'running' ? video.share : 0)) / progress.total,
        cancel: () => importer.cancel(),
      };
    }
    for (const kind of kinds) {
      const job = this.state.jobs[kind];
      const cancel = (): void =>
        void attempt(() => routes.jobs[':kind'].$delete({ param: { id: String(this.id), kind } }));
      if (job?.state === 'running') return { label: JOB_LABELS[kind] ?? 'Working…', fraction: job.share, cancel };
    }
    return this.cameras.map((camera) => camera.activity(...kinds)).find(Boolean) ?? null;
  }

  /** The work that a step which needs a calibration is waiting for. A live picture solves all the time, unremarked. */
  get firstSolve(): Activity | null {
    if (this.shown.calibration ?? this.shown.rig ?? this.feed) return null;
    return this.activity('import', 'detection', 'calibration', 'selfcal', 'rig');
  }

  failure(kind: JobKind): string | null {
    const job = this.state.jobs[kind];
    return job?.state === 'failed' ? job.message : null;
  }

  update(changes: Partial<Settings>): void {
    const unsaved = (this.unsaved = { ...this.unsaved, ...changes });
    this.saving = this.saving.then(async () => {
      if (this.unsaved !== unsaved) return;
      await attempt(async () => {
        const { settings } = await jsonOf(routes.settings.$patch({ ...byId(this.id), json: unsaved }));
        this.state = { ...this.state, settings };
        await this.refresh();
      });
      if (this.unsaved === unsaved) this.unsaved = {};
    });
  }

  /** Resolves once the lab has every setting that was changed. */
  async saved(): Promise<void> {
    await Promise.all([this, ...this.cameras].map(({ saving }) => saving));
  }

  async start(kind: StartableJob): Promise<void> {
    this.chosen[kind] = undefined;
    if (kind === 'selfcal') this.chosen.calibration = undefined;
    // A job that was only inferred might change with the result, and the steps with it.
    if (!this.settings.job) this.update({ job: this.job });
    await this.saved();
    await attempt(() => routes.jobs[':kind'].$post({ param: { id: String(this.id), kind } }));
  }

  /** Sets the views so far aside: they show the optics as they no longer are. */
  noteAdjustment(): void {
    const lastViewId = Math.max(0, ...this.state.views.map(({ id }) => id));
    this.update({
      rim: null,
      adjustments: [...this.settings.adjustments, { at: nowIso(), lastViewId, before: null, after: null }],
    });
  }

  goLive(source: Source, request: CameraRequest = {}): Promise<void> {
    return attempt(async () => {
      this.feed = await LiveFeed.start(this.id, source, this.takesAnyCamera, request);
      lastSources.set(this.id, { source, request });
    });
  }

  /** Resolves once every view that was taken is saved. */
  async stopLive(): Promise<void> {
    const { feed } = this;
    this.feed = null;
    if (feed) lastSources.set(this.id, { source: feed.source, request: feed.request });
    await Promise.all([feed?.close(), ...this.cameras.map((camera) => camera.stopLive())]);
  }

  show(kind: ResultName, resultId: number): Promise<void> {
    this.chosen[kind] = resultId;
    return attempt(() => this.refresh());
  }

  showNewest(): Promise<void> {
    for (const kind of Object.keys(this.chosen) as JobKind[]) this.chosen[kind] = undefined;
    return attempt(() => this.refresh());
  }

  markRemoved(viewId: number, removed: boolean): Promise<unknown> {
    return routes.views[':viewId'].removed.$put({
      param: { id: String(this.id), viewId: String(viewId) },
      json: { removed },
    });
  }

  async setRemoved({ id, name }: ViewState, removed: boolean): Promise<void> {
    const index = this.views.findIndex((view) => view.id === id);
    const neighbor = this.views[index + 1] ?? this.views[index - 1];
    try {
      await this.markRemoved(id, removed);
      this.selectedViewId = removed ? (neighbor?.id ?? null) : id;
      if (removed) toasts.show({ text: `Removed ${name}.`, undo: () => this.markRemoved(id, false) });
    } catch (thrown) {
      showFailure(thrown);
    }
  }

  private async load(state: SessionState, kind: ResultName): Promise<ShownResult<unknown> | null> {
    const result = state.results[kind].find(({ id }) => id === this.chosen[kind]) ?? state.results[kind].at(0);
    if (!result) return null;
    const [{ id, stale }, shown] = [result, this.shown[kind]];
    if (shown?.id !== id) return new ShownResult(id, stale, await fetchResult(kind, id));
    return shown.stale === stale ? shown : new ShownResult(id, stale, shown.data);
  }
}
