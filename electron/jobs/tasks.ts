// The work that runs in worker threads, for the lab and the command line alike. Plain data goes in and comes out.
import { checkAlignment, type AlignmentOptions } from '../../core/alignment/align.ts';
import type { Alignment } from '../../core/alignment/result.ts';
import { calibrate, type CalibrationOptions } from '../../core/calibrate/calibrate.ts';
import type { Calibration } from '../../core/calibrate/result.ts';
import { findGrid } from '../../core/detect/find-grid.ts';
import { InputError } from '../../core/errors.ts';
import { formatRemapFiles } from '../../core/formats/remap-files.ts';
import type { Pose } from '../../core/geometry/pose.ts';
import { rgbaFromGray, type ImageSize } from '../../core/image/image.ts';
import type { FieldCamera } from '../../core/rectify/framing.ts';
import { outputSize, type Viewpoint } from '../../core/rectify/projection.ts';
import { shadeOutside } from '../../core/rectify/region.ts';
import { buildRemapTable, remap } from '../../core/rectify/remap.ts';
import { SIMULATED_BOARD, SIMULATED_CAMERAS, type SimulatedKind } from '../../core/simulate/cameras.ts';
import { BoardRenderer } from '../../core/simulate/render.ts';
import type { BoardSize } from '../../core/targets/checkerboard.ts';
import { sizeMismatch, type Detection } from '../../core/targets/survey.ts';
import type { TargetView } from '../../core/targets/view.ts';
import { decodePhoto, grayOf, rgbaOf } from '../images/decode.ts';
import { encodePng, encodeThumbnail } from '../images/encode.ts';
import { rememberLast } from './remember-last.ts';

export type Progress = (share: number) => void;

export interface PhotoDetection extends Omit<Detection, 'name'> {
  /** The detector alone, without decoding. */
  ms: number;
  thumbnail: Uint8Array | null;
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

const remapTable = rememberLast(buildRemapTable);
const rendererFor = rememberLast((kind: SimulatedKind) => new BoardRenderer(SIMULATED_CAMERAS[kind]));

export const tasks = {
  /** A file that cannot be read is a finding about that photo, not a failure of the job. */
  detect({
    bytes,
    board,
    withThumbnail,
  }: {
    bytes: Uint8Array;
    board: BoardSize | null;
    withThumbnail: boolean;
  }): PhotoDetection {
    try {
      const photo = decodePhoto(bytes);
      const gray = grayOf(photo);
      const start = performance.now();
      const grid = findGrid(gray, board ?? undefined);
      const ms = performance.now() - start;
      return {
        imageSize: [photo.width, photo.height],
        grid,
        error: null,
        ms,
        thumbnail: withThumbnail ? encodeThumbnail(rgbaOf(photo)) : null,
      };
    } catch (thrown) {
      if (!(thrown instanceof InputError)) throw thrown;
      return { imageSize: null, grid: null, error: thrown.message, ms: 0, thumbnail: null };
    }
  },

  calibrate({ views, imageSize, options }: SolveInput<CalibrationOptions>, onProgress: Progress): Calibration {
    return calibrate(views, imageSize, { ...options, onProgress });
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
    kind,
    cameraFromBoard,
    seed,
  }: {
    kind: SimulatedKind;
    cameraFromBoard: Pose;
    seed: number;
  }): Uint8Array {
    return encodePng(rgbaFromGray(rendererFor(kind).render(SIMULATED_BOARD, cameraFromBoard, { seed })));
  },
};

export type TaskName = keyof typeof tasks;
export type TaskInput<Name extends TaskName> = Parameters<(typeof tasks)[Name]>[0];
export type TaskOutput<Name extends TaskName> = ReturnType<(typeof tasks)[Name]>;

export function runTask<Name extends TaskName>(
  name: Name,
  input: TaskInput<Name>,
  onProgress: Progress,
): TaskOutput<Name> {
  const task = tasks[name] as (input: TaskInput<Name>, onProgress: Progress) => TaskOutput<Name>;
  return task(input, onProgress);
}
