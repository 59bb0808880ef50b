// The worker tasks that make pictures.
import { InputError } from '../../core/base/errors.ts';
import type { Pose } from '../../core/base/geometry/pose.ts';
import { rgbaFromGray, type RgbaImage } from '../../core/base/image/image.ts';
import { rgbaOf, type Photo } from '../../core/base/image/photo.ts';
import type { FieldCamera } from '../../core/camera/rectify/framing.ts';
import { outputSize, type Viewpoint } from '../../core/camera/rectify/projection.ts';
import { shadeOutside } from '../../core/camera/rectify/region.ts';
import { buildRemapTable, remap } from '../../core/camera/rectify/remap.ts';
import { formatRemapFiles } from '../../core/io/files/remap-files.ts';
import { formatSheet, type SheetFormat } from '../../core/io/files/sheet-file.ts';
import { SIMULATED_BOARD, type SimulatedCamera } from '../../core/simulate/cameras.ts';
import { BoardRenderer } from '../../core/simulate/render.ts';
import { SIMULATED_RIGS } from '../../core/simulate/rigs.ts';
import type { Exposure } from '../../core/simulate/sensor.ts';
import type { Dictionary, DictionaryName } from '../../core/targets/common/dictionaries.ts';
import { sizeMismatch } from '../../core/targets/detections.ts';
import { loadDictionary } from '../../core/targets/load-markers.ts';
import type { PrintPlan } from '../../core/targets/print-plan.ts';
import { drawSheet } from '../../core/targets/sheet.ts';
import { decodeAnyPhoto } from '../images/decode.ts';
import { encodePng } from '../images/encode.ts';
import { rememberLast } from './remember-last.ts';

export interface Rectification {
  camera: FieldCamera;
  viewpoint: Viewpoint;
  widthPx: number;
}

const remapTable = rememberLast(buildRemapTable);

const rendererFor = rememberLast((camera: SimulatedCamera) => new BoardRenderer(camera), SIMULATED_RIGS.ring.length);

type RectifyInput = Rectification & { shade: boolean } & ({ bytes: Uint8Array } | { frame: Photo });

async function rectifyPixels(input: RectifyInput): Promise<{ image: RgbaImage; warning: string | null }> {
  const { camera, viewpoint, widthPx, shade } = input;
  const photo = 'frame' in input ? input.frame : await decodeAnyPhoto(input.bytes);
  const mismatch = sizeMismatch([photo.width, photo.height], camera.imageSize, 'the calibration');
  if (mismatch && !mismatch.usable) throw new InputError(mismatch.message);
  const source = rgbaOf(photo);
  if (shade && camera.region) shadeOutside(source, camera.region);
  const image = remap(source, remapTable(camera, viewpoint, outputSize(viewpoint, widthPx)));
  return { image, warning: mismatch?.message ?? null };
}

export const pictureTasks = {
  /** A PNG of the pixels that the detector saw. A browser would turn the original by its EXIF, or fail to read it. */
  async picture({ bytes }: { bytes: Uint8Array }): Promise<Uint8Array<ArrayBuffer>> {
    return encodePng(rgbaOf(await decodeAnyPhoto(bytes)));
  },

  encodeFrame({ frame }: { frame: Photo }): Uint8Array {
    return encodePng(rgbaOf(frame));
  },

  rectifyPixels,

  async rectify(input: RectifyInput): Promise<{ png: Uint8Array<ArrayBuffer>; warning: string | null }> {
    const { image, warning } = await rectifyPixels(input);
    return { png: encodePng(image), warning };
  },

  remapFiles({ camera, viewpoint, widthPx }: Rectification): Record<string, Uint8Array> {
    return formatRemapFiles(remapTable(camera, viewpoint, outputSize(viewpoint, widthPx)));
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

  dictionary(name: DictionaryName): Promise<Dictionary> {
    return loadDictionary(name);
  },

  async printTarget({ plan, format }: { plan: PrintPlan; format: SheetFormat }): Promise<Uint8Array> {
    return formatSheet(await drawSheet(plan), format);
  },
};
