// What the lab tells the interface about sessions.
import { STANDARD_SPECS } from '../../core/assess/conformity/standard-specs.ts';
import { sum } from '../../core/base/math/statistics.ts';
import type { CornerGrid } from '../../core/targets/grid.ts';
import type { SessionInputs, SessionView } from '../lab/inputs.ts';
import type { JobStatus } from '../lab/job-list.ts';
import type { Lab } from '../lab/lab.ts';
import { sceneViews } from '../lab/scene-views.ts';
import type { PendingFile } from '../store/pending-files.ts';
import type { ResultRecord } from '../store/results.ts';
import type { SessionRecord } from '../store/sessions.ts';
import { Currency } from './currency.ts';
import type { JobKind } from './jobs.ts';
import { ALIGNMENT } from './kinds/alignment.ts';
import { CALIBRATION } from './kinds/calibration.ts';
import { snapshotOf, type ResultKind, type Snapshot } from './kinds/kind.ts';
import { byKind, type Headlines, type ResultName } from './kinds/registry.ts';
import { RIG } from './kinds/rig.ts';
import { standingOf, type Standing } from './standing.ts';

interface ShownPoints {
  /** u, v for each point. */
  pixels: number[];
  /** Column, row for each point; empty for a view from a points file. */
  lattice: number[];
}

export interface ViewState extends Omit<SessionView, 'points' | 'grid' | 'otherBoards' | 'tracked'>, ShownPoints {
  /** The photo's further checkerboards. */
  otherBoards: ShownPoints[];
}

export interface ResultState<Headline> {
  id: number;
  createdAt: string;
  /** Its views or settings have changed since. */
  stale: boolean;
  headline: Headline;
}

type SharedInputs = Pick<
  SessionInputs,
  'board' | 'coded' | 'target' | 'mixedSizes' | 'shownInstead' | 'imageSize' | 'frameSplit'
>;

export interface SessionState extends SessionRecord, Standing, SharedInputs {
  views: ViewState[];
  usableViews: number;
  /** The sessions of its cameras, when it is a rig. */
  cameraIds: number[];
  /** The views that self-calibration and reconstruction use. */
  sceneViewIds: number[];
  /** Those of an import that was cut short. */
  missingFiles: PendingFile[];
  /** The name of a video that has been rectified, and waits to be saved. */
  rectifiedVideo: string | null;
  warnings: string[];
  /** Newest first. */
  results: { [Name in ResultName]: ResultState<Headlines[Name]>[] };
  jobs: Partial<Record<JobKind, JobStatus>>;
}

export interface SessionSummary extends SessionRecord {
  viewCount: number;
  /** Of an import that was cut short. */
  missingFileCount: number;
  thumbnailViewId: number | null;
  alignment: Headlines['alignment'] | null;
  calibration: Headlines['calibration'] | null;
  cameraCount: number;
  rig: Headlines['rig'] | null;
  standing: Standing;
}

function resultStates(session: Snapshot, kind: ResultKind): ResultState<unknown>[] {
  const currency = new Currency(session, kind);
  return session.lab.results.list(session.id, kind).map((result) => {
    const { id, createdAt, headline } = result;
    return { id, createdAt, headline, stale: currency.indexOf(result) < 0 };
  });
}

function shownPoints(view: { pixels: Float64Array } | null, grid: CornerGrid | null): ShownPoints {
  return {
    pixels: Array.from(view?.pixels ?? [], (value) => Math.round(value * 1000) / 1000),
    lattice: grid?.corners.flatMap(([column, row]) => [column, row]) ?? [],
  };
}

export function sessionState(lab: Lab, id: number): SessionState {
  const session = snapshotOf(lab, id);
  const { inputs, cameras } = session;
  return {
    ...lab.sessions.get(id),
    ...standingOf(lab, id, session),
    board: inputs.board,
    coded: inputs.coded,
    target: inputs.target,
    mixedSizes: inputs.mixedSizes,
    shownInstead: inputs.shownInstead,
    imageSize: inputs.imageSize,
    frameSplit: inputs.frameSplit,
    views: inputs.views.map(({ points, grid, otherBoards, tracked, ...view }) => ({
      ...view,
      ...shownPoints(points ?? tracked, grid),
      otherBoards: otherBoards.map((other) => shownPoints(other.points, other.grid)),
    })),
    usableViews: inputs.usable.length,
    cameraIds: cameras.map((camera) => camera.id),
    sceneViewIds: sceneViews(inputs).map((view) => view.id),
    missingFiles: lab.missingFiles(id),
    rectifiedVideo: lab.rectifiedVideos.get(id)?.name ?? null,
    warnings: inputs.warnings,
    results: byKind((kind) => resultStates(session, kind)) as SessionState['results'],
    jobs: lab.jobs.statuses(id),
  };
}

/** The newest result's headline, unless the optics have been changed since. */
function sinceAdjustment<Headline>({ settings }: SessionRecord, results: ResultRecord<Headline>[]): Headline | null {
  return results.find(({ createdAt }) => createdAt > (settings.adjustments.at(-1)?.at ?? ''))?.headline ?? null;
}

/** One session that cannot be judged must not hide the rest. Opening it shows the cause. */
function listedStanding(lab: Lab, { id, settings }: SessionRecord): Standing {
  try {
    return standingOf(lab, id);
  } catch {
    const job = settings.job ?? 'lens';
    return { job, spec: settings.spec ?? STANDARD_SPECS[job], conformity: null, awaited: [], stale: false };
  }
}

export function sessionSummaries(lab: Lab): SessionSummary[] {
  const { sessions, views, results } = lab;
  return sessions.list().map((session) => {
    const cameras = sessions.camerasOf(session.id);
    const holders = cameras.length > 0 ? cameras : [session];
    const overviews = holders.map(({ id }) => views.overview(id));
    return {
      ...session,
      viewCount: sum(overviews.map(({ viewCount }) => viewCount)),
      missingFileCount: sum(holders.map(({ id }) => lab.missingFiles(id).length)),
      thumbnailViewId: overviews[0].thumbnailViewId,
      alignment: sinceAdjustment(session, results.list(session.id, ALIGNMENT)),
      calibration: sinceAdjustment(session, results.list(session.id, CALIBRATION)),
      cameraCount: cameras.length,
      rig: results.list(session.id, RIG).at(0)?.headline ?? null,
      standing: listedStanding(lab, session),
    };
  });
}
