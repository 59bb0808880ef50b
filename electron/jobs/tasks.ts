// The work that runs in worker threads, for the lab and the command line alike. Plain data goes in and comes out.
import { checkAlignment, type AlignmentOptions } from '../../core/alignment/align.ts';
import { readGauge, type GaugeReading } from '../../core/alignment/gauge.ts';
import type { Alignment } from '../../core/alignment/result.ts';
import { calibrate, type CalibrationOptions } from '../../core/calibrate/calibrate.ts';
import type { Calibration } from '../../core/calibrate/result.ts';
import { isClipped } from '../../core/detect/clipping.ts';
import { detectorFor } from '../../core/detect/find-target.ts';
import { InputError } from '../../core/errors.ts';
import { formatRemapFiles } from '../../core/formats/remap-files.ts';
import { formatSheet, type SheetFormat } from '../../core/formats/sheet-file.ts';
import type { Pose } from '../../core/geometry/pose.ts';
import { withGuidance, type GuidanceOptions } from '../../core/guidance/guidance.ts';
import { createGray, rgbaFromGray, type ImageSize } from '../../core/image/image.ts';
import type { FieldCamera } from '../../core/rectify/framing.ts';
import { outputSize, type Viewpoint } from '../../core/rectify/projection.ts';
import { shadeOutside } from '../../core/rectify/region.ts';
import { buildRemapTable, remap } from '../../core/rectify/remap.ts';
import { calibrateRig, type RigInput, type RigOptions } from '../../core/rig/calibrate-rig.ts';
import type { Rig } from '../../core/rig/result.ts';
import type { Ellipse } from '../../core/rim/ellipse.ts';
import { findRings, followRim, type Ring } from '../../core/rim/find-rim.ts';
import { SIMULATED_BOARD, type SimulatedCamera } from '../../core/simulate/cameras.ts';
import { BoardRenderer } from '../../core/simulate/render.ts';
import { SIMULATED_RIGS } from '../../core/simulate/rigs.ts';
import type { Exposure } from '../../core/simulate/sensor.ts';
import { viewOfGrid, type CornerGrid } from '../../core/targets/checkerboard.ts';
import type { Target } from '../../core/targets/coded.ts';
import type { Dictionary, DictionaryName } from '../../core/targets/dictionaries.ts';
import { loadDictionary } from '../../core/targets/load-markers.ts';
import type { PrintPlan } from '../../core/targets/print-plan.ts';
import { drawSheet } from '../../core/targets/sheet.ts';
import { sizeMismatch, type Detection } from '../../core/targets/survey.ts';
import type { TargetView } from '../../core/targets/view.ts';
import { decodePhoto, grayOf, rgbaOf, type Photo } from '../images/decode.ts';
import { encodePng, encodeThumbnail } from '../images/encode.ts';
import { compareTasks } from './compare-tasks.ts';
import { exportTasks } from './export-tasks.ts';
import { rememberLast } from './remember-last.ts';
import { sceneTasks } from './scene-tasks.ts';

export type Progress = (share: number) => void;

export interface PhotoDetection extends Omit<Detection, 'name'> {
  /** The detector alone, without decoding. */
  ms: number;
  thumbnail: Uint8Array | null;
}

export interface FrameDetection {
  imageSize: ImageSize;
  grid: CornerGrid | null;
  misfit?: boolean;
  clipped: boolean;
  ms: number;
}

interface SolveInput<Options> {
  views: TargetView[];
  imageSize: ImageSize;
  options: Omit<Options, 'onProgress'>;
}

export interface Rectification {
  camera: FieldCamera;
  viewpoint: Viewpoint;
  widthPx: number;
}

/** Live, each doubling of a picture's shorter side from this doubles the smallest square, to keep empty frames quick. */
const LIVE_COARSE_SIDE_PX = 800;

/** Fresh memory for each frame would cost more than filling it. */
const frameBuffer = rememberLast(createGray);
const remapTable = rememberLast(buildRemapTable);
const rendererFor = rememberLast((camera: SimulatedCamera) => new BoardRenderer(camera), SIMULATED_RIGS.ring.length);

export const tasks = {
  ...sceneTasks,

  ...compareTasks,
  ...exportTasks,

  /** A file that cannot be read is a finding about that photo, not a failure of the job. */
  async detect({
    bytes,
    board,
    withThumbnail,
  }: {
    bytes: Uint8Array;
    board: Target | null;
    withThumbnail: boolean;
  }): Promise<PhotoDetection> {
    const find = await detectorFor(board);
    try {
      const photo = decodePhoto(bytes);
      const gray = grayOf(photo);
      const start = performance.now();
      const found = find(gray);
      const ms = performance.now() - start;
      return {
        imageSize: [photo.width, photo.height],
        ...found,
        error: null,
        ms,
        thumbnail: withThumbnail ? encodeThumbnail(photo) : null,
      };
    } catch (thrown) {
      if (!(thrown instanceof InputError)) throw thrown;
      return { imageSize: null, grid: null, error: thrown.message, ms: 0, thumbnail: null };
    }
  },

  calibrate(
    { views, imageSize, options, guidance }: SolveInput<CalibrationOptions> & { guidance: GuidanceOptions },
    onProgress: Progress,
  ): Calibration {
    return withGuidance(calibrate(views, imageSize, { ...options, onProgress }), views, guidance);
  },

  calibrateRig({ cameras, options }: { cameras: RigInput[]; options: RigOptions }, onProgress: Progress): Rig {
    return calibrateRig(cameras, { ...options, onProgress });
  },

  async detectFrame({
    frame,
    board,
    live,
  }: {
    frame: Photo;
    board: Target | null;
    live: boolean;
  }): Promise<FrameDetection> {
    const find = await detectorFor(board);
    const gray = grayOf(frame, frameBuffer(frame.width, frame.height));
    const start = performance.now();
    const finestLevel = live
      ? Math.max(0, Math.floor(Math.log2(Math.min(gray.width, gray.height) / LIVE_COARSE_SIDE_PX) + 1))
      : 0;
    const { grid, misfit } = find(gray, finestLevel);
    return {
      imageSize: [gray.width, gray.height],
      grid,
      misfit,
      clipped: grid !== null && isClipped(gray, grid),
      ms: performance.now() - start,
    };
  },

  dictionary(name: DictionaryName): Promise<Dictionary> {
    return loadDictionary(name);
  },

  async printTarget({ plan, format }: { plan: PrintPlan; format: SheetFormat }): Promise<Uint8Array> {
    return formatSheet(await drawSheet(plan), format);
  },

  findRings(input: { bytes: Uint8Array } | { frame: Photo }): Ring[] {
    return findRings(grayOf('frame' in input ? input.frame : decodePhoto(input.bytes)));
  },

  followRim({ frame, last }: { frame: Photo; last: Ellipse | null }): Ellipse | null {
    return followRim(grayOf(frame), last);
  },

  gauge({
    grid,
    squareMm,
    imageSize,
    options,
  }: {
    grid: CornerGrid | null;
    squareMm: number;
    imageSize: ImageSize;
    options: AlignmentOptions;
  }): GaugeReading {
    return readGauge(grid && viewOfGrid('', grid, grid.size, squareMm), imageSize, options);
  },

  encodeFrame({ frame }: { frame: Photo }): Uint8Array {
    return encodePng(rgbaOf(frame));
  },

  benchFrame({
    camera,
    cameraFromBoard,
    exposure,
  }: {
    camera: SimulatedCamera;
    cameraFromBoard: Pose;
    exposure: Exposure;
  }): Photo {
    const { width, height, data } = rendererFor(camera).render(SIMULATED_BOARD, cameraFromBoard, exposure);
    const samples = new Uint8Array(data.length);
    for (let i = 0; i < data.length; i++) samples[i] = data[i] >> 8;
    return { width, height, channels: 1, samples, fullScale: 255 };
  },

  align({ views, imageSize, options }: SolveInput<AlignmentOptions>, onProgress: Progress): Alignment {
    return checkAlignment(views, imageSize, { ...options, onProgress });
  },

  /** A PNG of the pixels that the detector saw. A browser would turn the original by its EXIF, or fail to read it. */
  picture({ bytes }: { bytes: Uint8Array }): Uint8Array<ArrayBuffer> {
    return encodePng(rgbaOf(decodePhoto(bytes)));
  },

  rectify(input: Rectification & { bytes: Uint8Array; shade: boolean }): {
    png: Uint8Array<ArrayBuffer>;
    warning: string | null;
  } {
    const { bytes, camera, viewpoint, widthPx, shade } = input;
    const photo = decodePhoto(bytes);
    const mismatch = sizeMismatch([photo.width, photo.height], camera.imageSize, 'the calibration');
    if (mismatch && !mismatch.usable) throw new InputError(mismatch.message);
    const source = rgbaOf(photo);
    if (shade && camera.region) shadeOutside(source, camera.region);
    const png = encodePng(remap(source, remapTable(camera, viewpoint, outputSize(viewpoint, widthPx))));
    return { png, warning: mismatch?.message ?? null };
  },

  remapFiles({ camera, viewpoint, widthPx }: Rectification): Record<string, Uint8Array> {
    return formatRemapFiles(remapTable(camera, viewpoint, outputSize(viewpoint, widthPx)));
  },

  simulatePhoto({
    camera,
    cameraFromBoard,
    seed,
  }: {
    camera: SimulatedCamera;
    cameraFromBoard: Pose;
    seed: number;
  }): Uint8Array {
    return encodePng(rgbaFromGray(rendererFor(camera).render(SIMULATED_BOARD, cameraFromBoard, { seed })));
  },
};

export type TaskName = keyof typeof tasks;
export type TaskInput<Name extends TaskName> = Parameters<(typeof tasks)[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof tasks)[Name]>>;

export function runTask<Name extends TaskName>(
  name: Name,
  input: TaskInput<Name>,
  onProgress: Progress,
): TaskOutput<Name> | Promise<TaskOutput<Name>> {
  const task = tasks[name] as (input: TaskInput<Name>, onProgress: Progress) => TaskOutput<Name>;
  return task(input, onProgress);
}
