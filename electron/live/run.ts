import { InputError } from '../../core/base/errors.ts';
import type { Photo } from '../../core/base/image/photo.ts';
import { previewOf } from '../../core/base/image/preview.ts';
import type { Camera } from '../../core/camera/models/camera.ts';
import { copyOfFrame } from '../capture/frames/frame-ring.ts';
import { SourceStopped, type CameraRequest, type FrameSource } from '../capture/frames/source.ts';
import { startDetection } from '../lab/detection.ts';
import type { Lab } from '../lab/lab.ts';
import { sceneCamera } from '../results/kinds/reconstruction.ts';
import type { FrameDetection } from '../workers/detect-tasks.ts';
import type { WorkerPool } from '../workers/pool.ts';
import { BenchSource } from './bench-source.ts';
import { Coach } from './coach.ts';
import { Gauge } from './gauge.ts';
import type { JointCapture } from './joint-capture.ts';
import { RailGauge } from './rail.ts';
import { LiveRecognizer } from './recognizer.ts';
import type { Coaching, FrameReport, LivePurpose, LiveReport } from './report.ts';
import { Sweep } from './sweep.ts';

export interface LiveSource {
  label: string;
  /** Null for the window's camera, whose frames come with each request. */
  open: (() => FrameSource) | null;
}

/** A camera that nobody is watching is let go, so that its light goes out and others can use it. */
const IDLE_MS = 20_000;

/** These compare a frame with later ones. */
const KEEP_FRAMES: readonly LivePurpose[] = ['sweep', 'rail', 'rig'];

function cornersOf(detection: FrameDetection | null): FrameReport['corners'] {
  const corners = detection?.grid?.corners ?? [];
  return {
    pixels: corners.flatMap((corner) => corner.slice(2)),
    lattice: corners.flatMap((corner) => corner.slice(0, 2)),
    clipped: detection?.clipped ?? false,
  };
}

/**
 * The frame pipeline of one source. The window asks for each frame when it has drawn the last, and gets the newest, so
 * frames are dropped and never queued, however slow any stage is.
 */
export class LiveRun {
  readonly sessionId: number;
  readonly coach: Coach;
  source: FrameSource | null = null;
  private readonly lab: Lab;
  private readonly pool: WorkerPool;
  private readonly spec: LiveSource;
  /** Null unless the session is a camera of a rig. */
  private readonly joint: JointCapture | null;
  private purpose: LivePurpose = 'capture';
  private readonly onChange: (sessionId: number) => void;
  private readonly gauge: Gauge;
  private readonly rail: RailGauge;
  private readonly recognizer: LiveRecognizer;
  private sweep: Sweep;
  private camera: Camera | null | undefined;
  private request: CameraRequest = {};
  private last: { frame: Photo; hasBoard: boolean } | null = null;
  private captures = 0;
  private turn: Promise<unknown> = Promise.resolve();
  private idleTimer: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(lab: Lab, pool: WorkerPool, sessionId: number, spec: LiveSource, joint: JointCapture | null) {
    this.lab = lab;
    this.pool = pool;
    this.sessionId = sessionId;
    this.spec = spec;
    this.joint = joint;
    this.coach = new Coach(lab, sessionId);
    this.gauge = new Gauge(lab, pool, sessionId);
    this.rail = new RailGauge(pool);
    this.recognizer = new LiveRecognizer(lab.pool);
    this.sweep = new Sweep(lab, pool, sessionId);
    this.source = spec.open?.() ?? null;
    this.onChange = (changed) => {
      if (changed === joint?.rigId) joint.forget();
      if (changed !== sessionId) return;
      this.coach.forget();
      this.camera = undefined;
    };
    lab.events.on('change', this.onChange);
    this.rest();
  }

  get label(): string {
    return this.spec.label;
  }

  /**
   * `given` is a frame from the window's camera. `pixels` is empty then, and when there is no frame. `shownPx` is how wide
   * the window shows the picture.
   */
  step(
    purpose: LivePurpose,
    given: Photo | null,
    shownPx = Infinity,
  ): Promise<{ report: LiveReport; pixels: Uint8Array }> {
    return this.inTurn(async () => {
      try {
        this.purpose = purpose;
        if (this.source instanceof BenchSource) this.source.purpose = purpose;
        const frame = given ?? (await this.nextFrame());
        const arrivedMs = performance.now();
        this.lab.events.emit('frame');
        const detection = ['capture', 'adjust', 'rig'].includes(purpose) ? await this.detect(frame) : null;
        this.last = { frame, hasBoard: Boolean(detection?.grid) };
        const coaching = detection && (await this.coachOn(frame, detection, arrivedMs));
        if (purpose !== 'adjust') this.gauge.forget();
        const gauge = purpose === 'adjust' && detection ? await this.gauge.read(frame, detection) : null;
        const about = {
          label: this.spec.label,
          captures: this.captures + (this.joint?.captures ?? 0),
          readings: this.source?.readings ?? null,
          corners: cornersOf(detection),
          coaching,
          gauge,
          sweep: purpose === 'sweep' ? await this.sweep.observe(frame) : null,
          rail: purpose === 'rail' ? await this.rail.observe(frame, this.railCamera()) : null,
        };
        const report = { status: 'running', width: frame.width, height: frame.height, ...about } as const;
        if (given) return { report: { ...report, channels: 0 }, pixels: new Uint8Array() };
        const { width, height, channels, samples } = previewOf(frame, shownPx);
        return {
          report: { ...report, channels, previewSize: [width, height] },
          pixels: new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength),
        };
      } catch (thrown) {
        if (!(thrown instanceof SourceStopped)) throw thrown;
        this.release();
        return {
          report: { status: thrown.ended ? 'ended' : 'lost', message: thrown.message },
          pixels: new Uint8Array(),
        };
      }
    });
  }

  /** Takes the frame last shown, whatever the coach thinks of it. */
  capture(): Promise<void> {
    return this.inTurn(() => {
      if (this.purpose === 'rig' && this.joint) return this.joint.capture();
      if (!this.last?.hasBoard) throw new InputError('No board is in view, so nothing was captured.');
      return this.save(this.last.frame);
    });
  }

  restartSweep(): Promise<void> {
    return this.inTurn(async () => {
      await this.sweep.discard();
      this.sweep = new Sweep(this.lab, this.pool, this.sessionId);
    });
  }

  configure(request: CameraRequest): void {
    this.request = request;
    this.source?.configure(request);
  }

  /** Resolves once a view that is being saved is safe. */
  async close(): Promise<void> {
    this.closed = true;
    this.release();
    await this.turn;
    await this.sweep.saved();
    clearTimeout(this.idleTimer);
    this.lab.events.off('change', this.onChange);
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.turn.then(() => {
      clearTimeout(this.idleTimer);
      return work();
    });
    this.turn = result.catch(() => {}).then(() => this.rest());
    return result;
  }

  private async detect(frame: Photo): Promise<FrameDetection> {
    const known = this.coach.board;
    const board = known ?? this.recognizer.target;
    const detection = await this.pool.run('detectFrame', { frame, board, live: true });
    if (!known && !detection.grid) this.recognizer.consider(frame);
    return detection;
  }

  private railCamera(): Camera | null {
    return (this.camera ??= sceneCamera(this.lab, this.sessionId));
  }

  private rest(): void {
    clearTimeout(this.idleTimer);
    if (!(this.source instanceof BenchSource)) this.idleTimer = setTimeout(() => this.release(), IDLE_MS).unref();
  }

  private release(): void {
    this.source?.close();
    this.source = this.last = null;
  }

  private async nextFrame(): Promise<Photo> {
    if (this.closed || !this.spec.open) throw new SourceStopped('The source was closed.', true);
    if (!this.source) (this.source = this.spec.open()).configure(this.request);
    const frame = await this.source.next();
    return KEEP_FRAMES.includes(this.purpose) ? copyOfFrame(frame) : frame;
  }

  private async coachOn(frame: Photo, detection: FrameDetection, arrivedMs: number): Promise<Coaching | null> {
    if (this.purpose === 'rig') return this.joint?.observe(this.sessionId, frame, detection, arrivedMs) ?? null;
    if (this.purpose !== 'capture') return null;
    this.coach.rings ??= await this.pool.run('findRings', { frame });
    const { coaching, take } = this.coach.observe(detection, arrivedMs);
    if (take) await this.save(frame);
    if (this.source instanceof BenchSource && !coaching.done && !this.source.follow(coaching.outline))
      this.coach.skip();
    return coaching;
  }

  /** The count rises, and the window sounds its tone, only once the photo is on the disk. */
  private async save(frame: Photo): Promise<void> {
    const { lab, sessionId } = this;
    const png = await lab.pool.run('encodeFrame', { frame });
    const name = `live-${String(lab.views.list(sessionId).length + 1).padStart(3, '0')}.png`;
    if (lab.views.addPhoto(sessionId, name, png) !== null) this.captures++;
    startDetection(lab, sessionId);
    lab.changed(sessionId);
  }
}
