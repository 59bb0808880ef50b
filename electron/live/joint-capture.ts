// Captures with all of a rig's cameras at once. They are not triggered together, so the board must be still.
import { footprintOf, isNovel, type Footprint } from '../../core/assess/guidance/footprint.ts';
import { HOLD_MS, Steadiness } from '../../core/assess/guidance/steadiness.ts';
import { InputError } from '../../core/base/errors.ts';
import type { Photo } from '../../core/base/image/photo.ts';
import { rigProgress } from '../../core/estimate/rig/progress.ts';
import { viewOfGrid } from '../../core/targets/grid.ts';
import { startDetection } from '../lab/detection.ts';
import type { Lab } from '../lab/lab.ts';
import { rigCameras, type CameraSession } from '../lab/rigs.ts';
import type { FrameDetection } from '../workers/detect-tasks.ts';
import type { Coaching } from './report.ts';

/** What one camera last saw. */
interface Observation {
  steadiness: Steadiness;
  frame: Photo;
  /** Null with no board in view. */
  footprint: Footprint | null;
  sharp: boolean;
  /** The board has been still, or absent, from the one moment to the other. */
  sinceMs: number;
  atMs: number;
}

/** Frames further apart than this are not of one moment, even on request. */
const MAX_LAG_MS = 3000;

export class JointCapture {
  readonly rigId: number;
  captures = 0;
  private readonly lab: Lab;
  private readonly observations = new Map<number, Observation>();
  /** Taken here, whether or not the detector has seen them since. */
  private readonly taken = new Map<number, Footprint[]>();
  private known: CameraSession[] | null = null;
  private saving = false;

  constructor(lab: Lab, rigId: number) {
    this.lab = lab;
    this.rigId = rigId;
  }

  /** The rig has changed. */
  forget(): void {
    this.known = null;
  }

  async observe(cameraId: number, frame: Photo, { grid, imageSize }: FrameDetection, atMs: number): Promise<Coaching> {
    const last = this.observations.get(cameraId);
    const steadiness = last?.steadiness ?? new Steadiness();
    const view = grid && viewOfGrid('', grid, grid.size, 1);
    const footprint = view && footprintOf(view);
    const named = grid?.code && view ? view : undefined;
    const seen =
      grid && footprint && steadiness.observe(footprint, grid.edgeWidthPx, Math.hypot(...imageSize), atMs, named);
    if (!seen) steadiness.lose();
    const unchanged = last && (seen ? seen.held > 0 : !last.footprint);
    const sinceMs = unchanged ? last.sinceMs : atMs;
    this.observations.set(cameraId, { steadiness, frame, footprint, sharp: seen?.sharp ?? true, sinceMs, atMs });
    const coaching = this.coach();
    if (coaching.held === 1) await this.save();
    return coaching;
  }

  /** Takes the frames last shown, still or not. */
  async capture(): Promise<void> {
    if (this.seeing().length === 0) throw new InputError('No board is in view, so nothing was captured.');
    await this.save();
  }

  private cameras(): CameraSession[] {
    return (this.known ??= rigCameras(this.lab, this.rigId));
  }

  private seeing(): (Observation & { camera: CameraSession; footprint: Footprint })[] {
    const newestMs = Math.max(...[...this.observations.values()].map(({ atMs }) => atMs));
    return this.cameras().flatMap((camera) => {
      const observation = this.observations.get(camera.id);
      return observation?.footprint && newestMs - observation.atMs < MAX_LAG_MS
        ? { ...observation, footprint: observation.footprint, camera }
        : [];
    });
  }

  private coach(): Coaching {
    const cameras = this.cameras();
    const { advice } = rigProgress(
      cameras.map(({ settings, inputs }) => ({ name: settings.name, views: inputs.usable.map(({ name }) => name) })),
      { separateBoards: this.lab.sessions.get(this.rigId).settings.separateBoards },
    );
    const sentence = advice ?? 'Done. You can put the board down.';
    const say = (detail: string, held = 0): Coaching => ({ sentence, detail, outline: [], held, done: !advice });
    const [observations, seeing] = [cameras.flatMap(({ id }) => this.observations.get(id) ?? []), this.seeing()];
    const newestMs = Math.max(...observations.map(({ atMs }) => atMs));
    const silent = cameras.find(({ id }) => !(newestMs - (this.observations.get(id)?.atMs ?? NaN) < MAX_LAG_MS));
    if (!advice) return say('Every camera has enough views, and shares enough with a neighbour.');
    if (silent)
      return {
        ...say('Views are taken by themselves once every camera is live.'),
        sentence: `Go live with ${silent.settings.name} too.`,
      };
    if (this.saving) return say('Saving…');
    if (seeing.length === 0) return say('No board is in view.');
    const blurred = seeing.find(({ sharp }) => !sharp);
    if (blurred) return say(`The board is blurred in ${blurred.camera.settings.name}.`);
    const isNew = seeing.some(({ camera, footprint }) =>
      isNovel(footprint, [...camera.inputs.usable.map(footprintOf), ...(this.taken.get(camera.id) ?? [])]),
    );
    if (!isNew) return say('This view is taken. Move the board, or tilt it.');
    const stillMs =
      Math.min(...observations.map(({ atMs }) => atMs)) - Math.max(...observations.map(({ sinceMs }) => sinceMs));
    return say('Hold still…', Math.max(0, Math.min(1, stillMs / HOLD_MS)));
  }

  /** One frame's pictures share a name, which is what pairs them. They are kept together or not at all. */
  private async save(): Promise<void> {
    if (this.saving) return;
    const { lab } = this;
    const seeing = this.seeing();
    this.saving = true;
    try {
      const pngs = await Promise.all(seeing.map(({ frame }) => lab.pool.run('encodeFrame', { frame })));
      const names = this.cameras().flatMap(({ id }) => lab.views.list(id).map(({ name }) => name));
      const number = 1 + Math.max(0, ...names.map((name) => Number(/^live-(\d+)/.exec(name)?.[1] ?? 0)));
      const name = `live-${String(number).padStart(3, '0')}.png`;
      lab.atomically(() => seeing.forEach(({ camera }, i) => lab.views.addPhoto(camera.id, name, pngs[i])));
      this.captures++;
      for (const { camera, footprint } of seeing) {
        this.taken.set(camera.id, [...(this.taken.get(camera.id) ?? []), footprint]);
        startDetection(lab, camera.id);
      }
    } finally {
      this.saving = false;
    }
  }
}
