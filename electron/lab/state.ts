// What the lab tells the interface about sessions.
import type { ImageSize } from '../../core/image/image.ts';
import { sum } from '../../core/math/statistics.ts';
import type { BoardSize } from '../../core/targets/checkerboard.ts';
import type { CodedSurvey } from '../../core/targets/coded-survey.ts';
import type { JobKind, JobStatus } from '../jobs/job-list.ts';
import type { Headlines, ResultKind, ResultRecord } from '../store/results.ts';
import type { SessionRecord } from '../store/sessions.ts';
import { inputsSha256, type SessionView } from './inputs.ts';
import type { Lab } from './lab.ts';
import { membersOf, rigSha256 } from './rigs.ts';
import { newestCalibrationId, SCENE_KINDS, sceneSha256, sceneViews } from './scene-inputs.ts';

export interface ViewState extends Omit<SessionView, 'points' | 'grid' | 'tracked'> {
  /** u, v for each point. */
  pixels: number[];
  /** Column, row for each point; empty for a view from a points file. */
  lattice: number[];
}

export interface ResultState<Kind extends ResultKind> {
  id: number;
  createdAt: string;
  /** Its views or settings have changed since. */
  stale: boolean;
  headline: Headlines[Kind];
}

export interface SessionState extends SessionRecord {
  board: BoardSize | null;
  coded: CodedSurvey | null;
  imageSize: ImageSize | null;
  views: ViewState[];
  usableViews: number;
  /** The sessions of its cameras, when it is a rig. */
  cameraIds: number[];
  /** The views that self-calibration and reconstruction use. */
  sceneViewIds: number[];
  warnings: string[];
  /** Newest first. */
  results: { [Kind in ResultKind]: ResultState<Kind>[] };
  jobs: Partial<Record<JobKind, JobStatus>>;
}

export interface SessionSummary extends SessionRecord {
  viewCount: number;
  thumbnailViewId: number | null;
  alignment: Headlines['alignment'] | null;
  calibration: Headlines['calibration'] | null;
  cameraCount: number;
  rig: Headlines['rig'] | null;
}

/** For each kind of result, the hashes that one made now would have. */
export function currentHashes(
  lab: Lab,
  id: number,
  inputs = lab.inputs(id),
  members = membersOf(lab, id),
): Record<ResultKind, string[]> {
  const { settings } = lab.sessions.get(id);
  const [selfcal, reconstruction] = SCENE_KINDS.map((kind) =>
    sceneSha256(kind, inputs, settings, newestCalibrationId(lab, id)),
  );
  return {
    alignment: [inputsSha256('alignment', inputs, settings)],
    calibration: [inputsSha256('calibration', inputs, settings), selfcal],
    selfcal: [selfcal],
    reconstruction: [reconstruction],
    rig: [rigSha256(members, settings)],
  };
}

export function sessionState(lab: Lab, id: number): SessionState {
  const session = lab.sessions.get(id);
  const inputs = lab.inputs(id);
  const members = membersOf(lab, id);
  const current = currentHashes(lab, id, inputs, members);
  const resultsOf = <Kind extends ResultKind>(kind: Kind): ResultState<Kind>[] =>
    lab.results
      .list(id, kind)
      .map(({ inputsSha256: made, ...result }) => ({ ...result, stale: !current[kind].includes(made) }));
  return {
    ...session,
    board: inputs.board,
    coded: inputs.coded,
    imageSize: inputs.imageSize,
    views: inputs.views.map(({ points, grid, tracked, ...view }) => ({
      ...view,
      pixels: Array.from((points ?? tracked)?.pixels ?? [], (value) => Math.round(value * 1000) / 1000),
      lattice: grid?.corners.flatMap(([column, row]) => [column, row]) ?? [],
    })),
    usableViews: inputs.usable.length,
    cameraIds: members.map((member) => member.id),
    sceneViewIds: sceneViews(inputs).map((view) => view.id),
    warnings: inputs.warnings,
    results: {
      alignment: resultsOf('alignment'),
      calibration: resultsOf('calibration'),
      selfcal: resultsOf('selfcal'),
      reconstruction: resultsOf('reconstruction'),
      rig: resultsOf('rig'),
    },
    jobs: lab.jobs.statuses(id),
  };
}

/** The newest result's headline, unless the optics have been changed since. */
function sinceAdjustment<Kind extends ResultKind>(
  { settings }: SessionRecord,
  results: ResultRecord<Kind>[],
): Headlines[Kind] | null {
  return results.find(({ createdAt }) => createdAt > (settings.adjustments.at(-1)?.at ?? ''))?.headline ?? null;
}

export function sessionSummaries({ sessions, views, results }: Lab): SessionSummary[] {
  return sessions.list().map((session) => {
    const cameras = sessions.camerasOf(session.id);
    const overviews = (cameras.length > 0 ? cameras : [session]).map(({ id }) => views.overview(id));
    return {
      ...session,
      viewCount: sum(overviews.map(({ viewCount }) => viewCount)),
      thumbnailViewId: overviews[0].thumbnailViewId,
      alignment: sinceAdjustment(session, results.list(session.id, 'alignment')),
      calibration: sinceAdjustment(session, results.list(session.id, 'calibration')),
      cameraCount: cameras.length,
      rig: results.list(session.id, 'rig').at(0)?.headline ?? null,
    };
  });
}
