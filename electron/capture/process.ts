// The capture process. The OpenCV addon aborts when loaded in a second thread, and a driver can crash or hang, so it
// lives alone here, where the lab can end it and start another.
import { createRequire } from 'node:module';
import { setTimeout as sleep } from 'node:timers/promises';
import type { CaptureReply, CaptureRequest, Pace } from './protocol.ts';
import { CONTROL_NAMES, type CameraReadings, type CameraRequest } from './source.ts';

interface Mat {
  empty: boolean;
  rows: number;
  cols: number;
  channels: number;
  cvtColor(code: number): Mat;
  getData(): Buffer;
  release(): void;
}

interface VideoCapture {
  readAsync(done: (error: unknown, frame?: Mat) => void): void;
  get(property: number): number;
  set(property: number, value: number): void;
}

interface Addon {
  setNumThreads(count: number): void;
  VideoCapture: new (address: string | number, backend: number) => VideoCapture;
}

/** OpenCV's CAP_PROP numbers. */
const PROPERTY = {
  width: 3,
  height: 4,
  fps: 5,
  frameCount: 7,
  gain: 14,
  exposure: 15,
  autoExposure: 21,
  focus: 28,
  autofocus: 39,
  autoRotate: 49,
};
/** Naming the backend keeps OpenCV from reading an address as a GStreamer pipeline or a pattern of file names. */
const FFMPEG = 1900;
const ANY_BACKEND = 0;
const BGR_TO_RGB = 4;
const BGR_TO_GRAY = 6;
/** Video4Linux has a number of its own for manual exposure. */
const MANUAL_EXPOSURE = process.platform === 'linux' ? 1 : 0;

let wantedIndex: number | null = null;
let wantsColor = true;
let pendingRequest: CameraRequest | null = null;
let onWanted = (): void => {};

function send(reply: CaptureReply): void {
  process.send?.(reply);
}

function configure(capture: VideoCapture, request: CameraRequest): void {
  const { size, autofocus, exposure } = request;
  if (size && (size[0] !== capture.get(PROPERTY.width) || size[1] !== capture.get(PROPERTY.height))) {
    capture.set(PROPERTY.width, size[0]);
    capture.set(PROPERTY.height, size[1]);
  }
  if (autofocus !== undefined) capture.set(PROPERTY.autofocus, Number(autofocus));
  if (exposure !== undefined) capture.set(PROPERTY.autoExposure, MANUAL_EXPOSURE);
  for (const name of CONTROL_NAMES) if (request[name] !== undefined) capture.set(PROPERTY[name], request[name]);
}

/** OpenCV answers −1 for a control that the camera lacks. */
function readBack(capture: VideoCapture): CameraReadings {
  const autofocus = capture.get(PROPERTY.autofocus);
  const values = CONTROL_NAMES.map((name) => [name, capture.get(PROPERTY[name])] as const).filter(
    ([, value]) => value !== -1,
  );
  return { ...Object.fromEntries(values), autofocus: autofocus === -1 ? undefined : autofocus > 0 };
}

async function pump(capture: VideoCapture, pace: Pace, isCamera: boolean): Promise<void> {
  const frameCount = capture.get(PROPERTY.frameCount);
  const intervalMs = 1000 / (capture.get(PROPERTY.fps) || 25);
  const startMs = performance.now();
  let readings = isCamera ? readBack(capture) : null;
  let newest: { mat: Mat; index: number } | null = null;
  const deliver = (): void => {
    if (!newest || wantedIndex === null || newest.index < wantedIndex) return;
    const { mat } = newest;
    const converted = mat.channels === 1 ? mat : mat.cvtColor(wantsColor ? BGR_TO_RGB : BGR_TO_GRAY);
    send({
      type: 'frame',
      frame: {
        width: converted.cols,
        height: converted.rows,
        channels: converted.channels,
        samples: converted.getData(),
        fullScale: 255,
      },
      frameCount,
      readings,
    });
    for (const each of [converted, mat]) each.release();
    newest = wantedIndex = null;
  };
  const replace = (frame: typeof newest): void => {
    // The garbage collector does not see a frame's memory, so it is freed by hand.
    newest?.mat.release();
    newest = frame;
  };

  for (let index = 0; ; index++) {
    if (pace === 'stepped' && wantedIndex === null) await new Promise<void>((resolve) => (onWanted = resolve));
    onWanted = deliver;
    if (pace === 'paced') await sleep(Math.max(0, startMs + index * intervalMs - performance.now()));
    if (pendingRequest && isCamera) {
      configure(capture, pendingRequest);
      [pendingRequest, readings] = [null, readBack(capture)];
    }
    const mat = await new Promise<Mat | undefined>((resolve) => capture.readAsync((_, frame) => resolve(frame)));
    if (!mat || mat.empty) return;
    replace({ mat, index });
    deliver();
  }
}

async function open({ addonPath, address, pace }: CaptureRequest & { type: 'open' }): Promise<void> {
  let cause: 'addon' | 'open' | 'end' = 'addon';
  try {
    const addon = createRequire(import.meta.url)(addonPath) as Addon;
    // OpenCV's own threads spin while they wait, on cores that the detector needs.
    addon.setNumThreads(1);
    const isCamera = typeof address === 'number';
    cause = 'open';
    const capture = new addon.VideoCapture(address, isCamera ? ANY_BACKEND : FFMPEG);
    cause = 'end';
    if (!isCamera) capture.set(PROPERTY.autoRotate, 0);
    await pump(capture, pace, isCamera);
  } catch {
    // `cause` says how far it got, which is all that OpenCV's own messages tell.
  }
  send({ type: 'stopped', cause });
}

process.on('message', (message: CaptureRequest) => {
  if (message.type === 'open') void open(message);
  else if (message.type === 'configure') pendingRequest = message.request;
  else {
    [wantedIndex, wantsColor] = [message.index, message.color];
    onWanted();
  }
});
// An ordinary exit would wait for a read that may never return.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
