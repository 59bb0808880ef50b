// The part of opencv4nodejs that capture uses, and OpenCV's numbers for it, from videoio.hpp and imgproc.hpp.

export interface Mat {
  empty: boolean;
  rows: number;
  cols: number;
  channels: number;
  cvtColor(code: number): Mat;
  getData(): Buffer;
  release(): void;
}

export interface VideoCapture {
  readAsync(done: (error: unknown, frame?: Mat) => void): void;
  get(property: number): number;
  set(property: number, value: number): void;
}

export interface Addon {
  setNumThreads(count: number): void;
  VideoCapture: new (address: string | number, backend: number) => VideoCapture;
}

export const PROPERTY = {
  width: 3,
  height: 4,
  fps: 5,
  fourcc: 6,
  frameCount: 7,
  gain: 14,
  exposure: 15,
  autoExposure: 21,
  focus: 28,
  autofocus: 39,
  autoRotate: 49,
} as const;

export const BACKEND = { any: 0, v4l2: 200, avFoundation: 1200, mediaFoundation: 1400, ffmpeg: 1900 } as const;

export const BGR_TO_RGB = 4;
export const BGR_TO_GRAY = 6;
