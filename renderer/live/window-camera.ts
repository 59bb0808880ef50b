// The window's own camera access, which needs nothing built.
import type { RgbaImage } from '../../core/image/image.ts';
import type { CameraReadings, CameraRequest } from '../../electron/capture/source.ts';

/** Image-capture settings that TypeScript's DOM types lack. */
interface ExtraSettings {
  exposureTime?: number;
  iso?: number;
  focusDistance?: number;
  focusMode?: string;
}

const STALL_MS = 5000;
/** Larger than any camera, so that the browser picks the largest size. */
const LARGEST_PX = 16_384;

const CAUSES: Record<string, string | undefined> = {
  NotAllowedError: "Camera access was refused. Allow it in the browser or in the system's privacy settings.",
  NotFoundError: 'No camera was found. Plug one in.',
  OverconstrainedError: 'The camera has been disconnected. Check its cable and power.',
  NotReadableError: 'The camera could not be opened. Close any other program that uses it.',
};

/** Names are empty until the user has allowed a camera once. */
export async function listWindowCameras(): Promise<{ deviceId: string; name: string }[]> {
  const devices = (await navigator.mediaDevices.enumerateDevices()).filter(({ kind }) => kind === 'videoinput');
  return devices.map(({ deviceId, label }, i) => ({ deviceId, name: label || `Camera ${i + 1}` }));
}

function sizeConstraints(size: CameraRequest['size']): MediaTrackConstraints {
  // A browser would otherwise crop and scale to any size asked, and the calibration would not be the sensor's.
  return {
    width: size?.[0] ?? LARGEST_PX,
    height: size?.[1] ?? LARGEST_PX,
    resizeMode: { exact: 'none' },
  } as MediaTrackConstraints;
}

export class WindowCamera {
  private readonly track: MediaStreamTrack;
  private readonly video = document.createElement('video');
  private readonly canvas = new OffscreenCanvas(1, 1);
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
    const video = { ...sizeConstraints(request.size), deviceId: deviceId ? { exact: deviceId } : undefined };
    const stream = await navigator.mediaDevices.getUserMedia({ video }).catch(({ name, message }: Error) => {
      throw new Error(CAUSES[name] ?? `The camera could not be opened (${message}).`);
    });
    const camera = new WindowCamera(stream);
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
    const { videoWidth: width, videoHeight: height } = this.video;
    if (this.canvas.width !== width || this.canvas.height !== height)
      [this.canvas.width, this.canvas.height] = [width, height];
    const context = this.canvas.getContext('2d', { willReadFrequently: true });
    if (!context) throw new Error('The picture is too large. Choose a lower resolution.');
    context.drawImage(this.video, 0, 0);
    return { width, height, data: new Uint8Array(context.getImageData(0, 0, width, height).data.buffer) };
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
      gain !== undefined && { iso: gain },
      focus !== undefined && !autofocus && { focusMode: 'manual', focusDistance: focus },
    ];
    for (const wish of wishes)
      if (wish) await this.track.applyConstraints({ advanced: [wish as MediaTrackConstraintSet] }).catch(() => {});
  }
}
