// A blurred copy of the pixels round one corner. A symmetric blur moves no corner, and makes interpolation exact.
import { blurAlong } from '../blur';
import { Probe } from './probe';

export const MAX_PATCH_RADIUS_PX = 40;
const MAX_SIDE_PX = 2 * MAX_PATCH_RADIUS_PX + 1;

/** Floats, row by row. They hold two blurs of 16-bit pixels exactly. The loops run up to three floats over. */
export const PATCH = memory.data(4 * (MAX_SIDE_PX * MAX_SIDE_PX + 4), 16);
const SCRATCH = memory.data(4 * (MAX_SIDE_PX * MAX_SIDE_PX + 4), 16);

/** The outer `blurPasses` pixels come out wrong. Beyond the image, its edge pixels repeat. */
export function loadPatch(probe: Probe, left: i32, top: i32, width: i32, height: i32, blurPasses: i32): void {
  const isInside = left >= 0 && left + width <= probe.width;
  for (let y = 0; y < height; y++) {
    const row = probe.pixels + 2 * min(probe.height - 1, max(0, top + y)) * probe.width;
    const target = PATCH + 4 * y * width;
    if (isInside)
      for (let x = 0; x < width; x += 4)
        v128.store(target + 4 * x, f32x4.convert_i32x4_s(v128.load16x4_u(row + 2 * (left + x))));
    else
      for (let x = 0; x < width; x++)
        store<f32>(target + 4 * x, f32(load<u16>(row + 2 * min(probe.width - 1, max(0, left + x)))));
  }
  const area = width * height;
  for (let pass = 0; pass < blurPasses; pass++) {
    blurAlong(PATCH, 1, area - 1, 1, SCRATCH);
    blurAlong(SCRATCH, width + 1, area - width - 1, width, PATCH);
  }
}
