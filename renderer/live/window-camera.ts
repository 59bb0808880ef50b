// The window's own camera access, which needs nothing built.
import type { RgbaImage } from '../../core/base/image/image.ts';
import type { CameraReadings, CameraRequest } from '../../electron/capture/frames/source.ts';
import { FrameCanvas } from '../lib/frame-canvas.ts';
import { largestSize, nearestSize } from './camera-size.ts';
import type { WindowDevice } from './stand-in.ts';

/** Image-capture settings that TypeScript's DOM types lack. */
interface ExtraSettings {
  exposureTime?: number;
  iso?: number;
  focusDistance?: number;
  focusMode?: string;
}

const STALL_MS = 5000;

const CAUSES: Record<string, string | undefined> = {
  NotAllowedError: "Camera access was refused. Allow it in the browser or in the system's privacy settings.",
  NotFoundError: 'No camera was found. Plug one in.',
  OverconstrainedError: 'The camera has been disconnected. Check its cable and power.',
  NotReadableError: 'The camera could not be opened. Close any other program that uses it.',
};

/** Names are empty until the user has allowed a camera once. */
export async function listWindowCameras(): Promise<WindowDevice[]> {
  const devices = (await navigator.mediaDevices.enumerateDevices()).filter(({ kind }) => kind === 'videoinput');
  return devices.map(({ deviceId, label }, i) => ({ deviceId, name: label || `Camera ${i + 1}` }));
}

async function openStream(video: MediaTrackConstraints): Promise<MediaStream> {
  return navigator.mediaDevices.getUserMedia({ video }).catch(({ name, message }: Error) => {
    throw new Error(CAUSES[name] ?? `The camera could not be opened (${message}).`);
  });
}

/** A camera tells its sizes only once it is open, and a browser changes a running camera's size unreliably. */
async function reopenAtLargest(stream: MediaStream): Promise<MediaStream> {
  const [track] = stream.getVideoTracks();
  const { deviceId } = track.getSettings();
  const [same, capabilities] = [{ deviceId: deviceId ? { exact: deviceId } : undefined }, track.getCapabilities()];
  track.stop();
  // A camera may list a size that it cannot deliver, as on a slow USB port.
  return openStream({ ...same, ...largestSize(capabilities) }).catch(() =>
    openStream({ ...same, ...nearestSize(undefined) }),
  );
}

export class WindowCamera {
  private readonly track: MediaStreamTrack;
  private readonly video = document.createElement('video');
  private readonly canvas = new FrameCanvas();
  private readonly previewCanvas = new FrameCanvas();
  private exposedByHand = false;
  private fresh = false;
  private onFrame = (): void => {};

  private constructor(stream: MediaStream) {
    [this.track] = stream.getVideoTracks();
    this.video.muted = true;
    this.video.srcObject = stream;
    const count = (): void => {
      this.fresh = true;
      this.onFrame();
      this.video.requestVideoFrameCallback(count);
    };
    this.video.requestVideoFrameCallback(count);
    this.track.addEventListener('ended', () => this.onFrame());
    // A camera that never starts is reported by `next`.
    this.video.play().catch(() => {});
  }

  static async open(deviceId: string, request: CameraRequest): Promise<WindowCamera> {
    const stream = await openStream({
      ...nearestSize(request.size),
      deviceId: deviceId ? { exact: deviceId } : undefined,
    });
    const camera = new WindowCamera(request.size ? stream : await reopenAtLargest(stream));
    await camera.adjust(request);
    return camera;
  }

  get label(): string {
    return this.track.label;
  }

  /** Reconnecting must find this camera, not whichever is then the default. */
  get deviceId(): string {
    return this.track.getSettings().deviceId ?? '';
  }

  get readings(): CameraReadings {
    const { exposureTime, iso, focusDistance, focusMode } = this.track.getSettings() as ExtraSettings;
    return {
      exposure: exposureTime,
      gain: iso,
      focus: focusDistance,
      autofocus: focusMode ? focusMode === 'continuous' : undefined,
    };
  }

  /** The newest frame not yet taken. */
  async next(): Promise<RgbaImage> {
    while (!this.fresh && this.track.readyState === 'live') {
      const arrived = await new Promise<boolean>((resolve) => {
        this.onFrame = () => resolve(true);
        setTimeout(resolve, STALL_MS, false);
      });
      if (!arrived && !document.hidden) throw new Error('The picture has stalled. Check the cable.');
    }
    if (this.track.readyState !== 'live') throw new Error(CAUSES.OverconstrainedError);
    this.fresh = false;
    return this.canvas.read(this.video, this.video.videoWidth, this.video.videoHeight);
  }

  /** The frame last taken, reduced to this width. Undefined where that would save little. */
  preview(widthPx: number): RgbaImage | undefined {
    const { width, height } = this.canvas.source;
    if (2 * widthPx > width) return undefined;
    return this.previewCanvas.read(this.canvas.source, widthPx, Math.ceil((height * widthPx) / width));
  }

  close(): void {
    this.track.stop();
    this.video.srcObject = null;
    this.onFrame();
  }

  /** Each is asked alone, since one refusal would void the rest. A refusal shows in the readings. */
  async adjust({ exposure, gain, focus, autofocus }: CameraRequest): Promise<void> {
    const wishes = [
      autofocus !== undefined && { focusMode: autofocus ? 'continuous' : 'manual' },
      exposure !== undefined && { exposureMode: 'manual', exposureTime: exposure },
      exposure === undefined && this.exposedByHand && { exposureMode: 'continuous' },
      gain !== undefined && { iso: gain },
      focus !== undefined && !autofocus && { focusMode: 'manual', focusDistance: focus },
    ];
    this.exposedByHand = exposure !== undefined;
    for (const wish of wishes)
      if (wish) await this.track.applyConstraints({ advanced: [wish as MediaTrackConstraintSet] }).catch(() => {});
  }
}
