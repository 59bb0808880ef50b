import { messageOf } from '../../core/base/errors.ts';
import type { RgbaImage } from '../../core/base/image/image.ts';
import type { CameraRequest } from '../../electron/capture/frames/source.ts';
import type { SourceChoice } from '../../electron/live/desk.ts';
import type { FrameReport, LivePurpose } from '../../electron/live/report.ts';
import { api, byId } from '../lib/client.ts';
import { attempt, tellOnce } from '../lib/toasts.svelte.ts';
import { BenchControl } from './bench-control.svelte.ts';
import { readPacket } from './packet.ts';
import { standInFor } from './stand-in.ts';
import { listWindowCameras, WindowCamera } from './window-camera.ts';

export type Source =
  | Exclude<SourceChoice, { kind: 'window' | 'native' }>
  | { kind: 'window'; deviceId: string }
  /** A camera that the lab has listed has a `name`. */
  | { kind: 'native'; address: string; name?: string };

export interface LiveFrame extends FrameReport {
  /** It may be smaller than the frame, unless that was wanted to `watch`. */
  image: RgbaImage;
}

const RETRY_MS = 2000;
const routes = api.live[':id'];

/** A live source as the window sees it: it asks for one frame at a time while some screen wants them. */
export class LiveFeed {
  source: Source;
  readonly bench: BenchControl | null;
  frame = $state.raw<LiveFrame | null>(null);
  /** Why there are no frames. Unless the source has simply `ended`, it is tried again by itself. */
  trouble = $state.raw<{ message: string; ended: boolean } | null>(null);
  request = $state.raw<CameraRequest>({});
  private readonly session: ReturnType<typeof byId>;
  private readonly anyCameraWillDo: boolean;
  private purpose: LivePurpose | null = null;
  private camera: WindowCamera | null = null;
  private deviceId: string;
  private shownPx: number | undefined;
  private announced = false;
  private closed = false;
  private wake = (): void => {};

  private constructor(sessionId: number, source: Source, anyCameraWillDo: boolean) {
    this.session = byId(sessionId);
    this.source = $state.raw(source);
    this.anyCameraWillDo = anyCameraWillDo;
    this.bench = source.kind === 'bench' ? new BenchControl(sessionId) : null;
    this.deviceId = source.kind === 'window' ? source.deviceId : '';
  }

  /** Throws when the lab refuses the source. */
  static async start(
    sessionId: number,
    source: Source,
    anyCameraWillDo: boolean,
    request: CameraRequest = {},
  ): Promise<LiveFeed> {
    const feed = new LiveFeed(sessionId, source, anyCameraWillDo);
    await feed.announce('').catch(async (thrown: unknown) => {
      if (!(await feed.fallBack())) throw thrown;
    });
    if (Object.keys(request).length > 0) feed.configure(request);
    void feed.loop();
    return feed;
  }

  /** For an effect: frames flow until the returned function is called. */
  want(purpose: LivePurpose): () => void {
    this.purpose = purpose;
    this.wake();
    return () => void (this.purpose === purpose && (this.purpose = null));
  }

  /** Later frames need be no wider than this. */
  showAt(widthPx: number): void {
    this.shownPx = widthPx;
  }

  reconnect(): void {
    this.trouble = null;
    this.wake();
  }

  configure(changes: CameraRequest): void {
    this.request = { ...this.request, ...changes };
    if (this.source.kind !== 'window') void attempt(() => routes.camera.$put({ ...this.session, json: this.request }));
    // Browsers change a running camera's size unreliably, so it is opened afresh.
    else if ('size' in changes) this.dropCamera();
    else void this.camera?.adjust(this.request);
  }

  capture(): Promise<void> {
    return attempt(() => routes.capture.$post(this.session));
  }

  restartSweep(): Promise<void> {
    return attempt(() => routes.restart.$post(this.session));
  }

  skip(): Promise<void> {
    return attempt(() => routes.skip.$post(this.session));
  }

  async close(): Promise<void> {
    this.closed = true;
    this.dropCamera();
    this.wake();
    // The lab lets go of an idle source by itself, so a failure here loses nothing.
    await routes.$delete(this.session).catch(() => {});
  }

  private dropCamera(): void {
    const { camera } = this;
    this.camera = null;
    camera?.close();
  }

  private async announce(label: string): Promise<void> {
    await routes.$put({
      ...this.session,
      json: this.source.kind === 'window' ? { kind: 'window', label: label.slice(0, 200) } : this.source,
    });
  }

  /** Turns to the window's own access, if this is a camera of OpenCV's that has never given a frame. */
  private async fallBack(): Promise<boolean> {
    const { source } = this;
    if (source.kind !== 'native' || !/^\s*\d{1,3}\s*$/.test(source.address) || this.frame) return false;
    const device = standInFor(source.name, await listWindowCameras(), this.anyCameraWillDo);
    if (!device || this.closed) return false;
    [this.source, this.deviceId] = [{ kind: 'window', deviceId: device.deviceId }, device.deviceId];
    await this.announce('');
    const wanted = source.name ?? `camera ${source.address.trim()}`;
    tellOnce(`OpenCV could not open ${wanted}, so the window’s own access to “${device.name}” is used instead.`);
    return true;
  }

  private async loop(): Promise<void> {
    while (!this.closed) {
      if (this.purpose && !this.trouble?.ended) {
        await this.step(this.purpose).catch((thrown: unknown) => {
          this.dropCamera();
          this.trouble = { message: messageOf(thrown), ended: false };
        });
        if (!this.trouble) continue;
      }
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        setTimeout(resolve, RETRY_MS);
      });
    }
    this.dropCamera();
  }

  /** Null when the camera was closed on purpose meanwhile. */
  private async ownFrame(): Promise<RgbaImage | null> {
    const camera = (this.camera ??= await WindowCamera.open(this.deviceId, this.request));
    this.deviceId = camera.deviceId || this.deviceId;
    if (!this.announced && !this.closed) await this.announce(camera.label);
    this.announced = true;
    return camera.next().catch((thrown: Error) => (camera === this.camera ? Promise.reject(thrown) : null));
  }

  private async step(purpose: LivePurpose): Promise<void> {
    const own = this.source.kind === 'window' ? await this.ownFrame() : undefined;
    if (own === null || this.closed) return;
    const shownPx = purpose === 'watch' ? undefined : this.shownPx;
    const ownPreview = own && shownPx ? this.camera?.preview(shownPx) : undefined;
    // Raw pixels, so that the lab sees exactly what the camera gave.
    const body = own && new Blob([own.data as Uint8Array<ArrayBuffer>]);
    const response = await routes.frame.$post(
      { ...this.session, query: { purpose, width: own && String(own.width), shownPx: shownPx?.toFixed() } },
      { init: { body } },
    );
    const { report, image } = readPacket(await response.arrayBuffer());
    if (report.status === 'lost' && (await this.fallBack())) return;
    const shown = ownPreview ?? own ?? image;
    this.trouble = report.status === 'running' ? null : { message: report.message, ended: report.status === 'ended' };
    // The last readings stay while the window's camera is reopened, so that its controls do not vanish under the hand.
    const ownReadings = own && (this.camera?.readings ?? this.frame?.readings);
    if (report.status === 'running' && shown)
      this.frame = { ...report, readings: ownReadings ?? report.readings, image: shown };
  }
}
