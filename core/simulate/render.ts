import { invert, type Pose } from '../base/geometry/pose.ts';
import { transpose } from '../base/geometry/rotation.ts';
import type { GrayImage } from '../base/image/image.ts';
import { cameraFromUpright } from '../camera/rectify/projection.ts';
import type { Disc } from '../targets/common/ink.ts';
import type { Board } from '../targets/grid.ts';
import { kindOf, type Target } from '../targets/registry.ts';
import { patternSize } from '../targets/target.ts';
import { Lattice } from '../vision/detect/corners/lattice.ts';
import type { SimulatedCamera } from './cameras.ts';
import { raySourceOf } from './rays.ts';
import { roomBrightness } from './room.ts';
import { blurInto, blurRadiusPx, expose, NORMAL_EXPOSURE, type Box, type Exposure } from './sensor.ts';

/** The brightness along the ray at `at`, or `CLEAR` where the layer behind shows. It is constant between edges. */
type Layer = (rays: Float32Array, at: number) => number;

/** A direction, then a start. */
const RAY_SIZE = 6;
const CLEAR = -1;
const INK = 0.08;
const PAPER = 0.85;
const OUTSIDE_FIELD = 0.02;
/** The white border, in squares. */
const BOARD_BORDER = 0.5;
/** Fibonacci numbers, so that the samples in a pixel form an even lattice with no two in a row or a column. */
const BOARD_SAMPLES = [34, 21] as const;
const ROOM_SAMPLES = [8, 5] as const;
const SCAN_STEP_PX = 6;

/** What is printed at a place on the board, in squares from its first inner corner. Null beyond the paper. */
export type Print = (s: number, t: number) => 'ink' | 'paper' | null;

function checkerboardPrint([columns, rows]: Board['size']): Print {
  const edge = -1 - BOARD_BORDER;
  return (s, t) => {
    if (s > -1 && t > -1 && s < columns && t < rows) return (((s + 1) | 0) + ((t + 1) | 0)) & 1 ? 'paper' : 'ink';
    return s > edge && t > edge && s < columns + BOARD_BORDER && t < rows + BOARD_BORDER ? 'paper' : null;
  };
}

function discsPrint(target: Target, discs: readonly Disc[]): Print {
  const [border, [width, height]] = [kindOf(target).border(target), patternSize(target)];
  // Each disc is centred on whole squares, and lies within half a square of its centre.
  const radii = new Map(
    discs.map(([x, y, radius]) => [Lattice.key(Math.round(x - border), Math.round(y - border)), radius]),
  );
  return (s, t) => {
    const [x, y] = [Math.round(s), Math.round(t)];
    const outside = Math.max(-s, -t, s + 2 * border - width, t + 2 * border - height);
    if (!(outside < border + BOARD_BORDER)) return null;
    return (s - x) ** 2 + (t - y) ** 2 < (radii.get(Lattice.key(x, y)) ?? 0) ** 2 ? 'ink' : 'paper';
  };
}

/** A circle grid, or else a plain checkerboard. */
function printOf({ size, target }: Board): Print {
  const discs = target && kindOf(target).discs?.(target);
  return discs ? discsPrint(target, discs) : checkerboardPrint(size);
}

function boardLayer(print: Print, squareMm: number, cameraFromBoard: Pose): Layer {
  const { rotation, translation } = invert(cameraFromBoard);
  const m = Float64Array.from(rotation.flat(), (value) => value / squareMm);
  const eye = Float64Array.from(translation, (value) => value / squareMm);
  return (rays, at) => {
    const dx = rays[at],
      dy = rays[at + 1],
      dz = rays[at + 2];
    const distance =
      -(eye[2] + m[6] * rays[at + 3] + m[7] * rays[at + 4] + m[8] * rays[at + 5]) / (m[6] * dx + m[7] * dy + m[8] * dz);
    if (!(distance > 0)) return CLEAR;
    const x = rays[at + 3] + distance * dx,
      y = rays[at + 4] + distance * dy,
      z = rays[at + 5] + distance * dz;
    const printed = print(eye[0] + m[0] * x + m[1] * y + m[2] * z, eye[1] + m[3] * x + m[4] * y + m[5] * z);
    if (printed === null) return CLEAR;
    return printed === 'ink' ? INK : PAPER;
  };
}

function roomLayer(camera: SimulatedCamera): Layer {
  const m = Float64Array.from(transpose(cameraFromUpright(camera)).flat());
  return (rays, at) => {
    const x = rays[at],
      y = rays[at + 1],
      z = rays[at + 2];
    return Number.isNaN(x)
      ? CLEAR
      : roomBrightness(m[0] * x + m[1] * y + m[2] * z, m[3] * x + m[4] * y + m[5] * z, m[6] * x + m[7] * y + m[8] * z);
  };
}

/** Renders a board in a room through any camera model. Building one costs more than rendering with it. */
export class BoardRenderer {
  private readonly camera: SimulatedCamera;
  /** The ray through each pixel's top-left corner, with one more row and column; NaN outside the field. */
  private readonly rays: Float32Array;
  private readonly sample = new Float32Array(RAY_SIZE);
  private readonly room: Float32Array;
  private blurredRoom: { blurPx: number; light: Float32Array } | undefined;

  constructor(camera: SimulatedCamera) {
    const [width, height] = camera.imageSize;
    const rayOf = raySourceOf(camera);
    const [pixel, ray] = [new Float64Array(2), new Float64Array(RAY_SIZE)];
    this.camera = camera;
    this.rays = new Float32Array(RAY_SIZE * (width + 1) * (height + 1)).fill(NaN);
    for (let row = 0, at = 0; row <= height; row++) {
      for (let column = 0; column <= width; column++, at += RAY_SIZE) {
        pixel[0] = column - 0.5;
        pixel[1] = row - 0.5;
        if (rayOf(pixel, ray)) for (let k = 0; k < RAY_SIZE; k++) this.rays[at + k] = ray[k];
      }
    }
    this.room = this.paint(
      new Float32Array(width * height).fill(OUTSIDE_FIELD),
      roomLayer(camera),
      [0, 0, width, height],
      ROOM_SAMPLES,
    );
  }

  /** The board's inner corner (0, 0) is its origin. With no pose, the room is empty. */
  render(
    board: Board,
    cameraFromBoard: Pose | null,
    changes: Partial<Exposure> = {},
    print: Print = printOf(board),
  ): GrayImage {
    const exposure = { ...NORMAL_EXPOSURE, ...changes };
    const { blurPx } = exposure;
    const { imageSize } = this.camera;
    if (this.blurredRoom?.blurPx !== blurPx) {
      this.blurredRoom = { blurPx, light: this.room.slice() };
      blurInto(this.blurredRoom.light, this.room, imageSize, [0, 0, ...imageSize], blurPx);
    }
    const light = this.blurredRoom.light.slice();
    if (cameraFromBoard) {
      const layer = boardLayer(print, board.squareMm, cameraFromBoard);
      const box = this.boxRound(layer, 2 * SCAN_STEP_PX + blurRadiusPx(blurPx));
      blurInto(light, this.paint(this.room.slice(), layer, box, BOARD_SAMPLES), imageSize, box, blurPx);
    }
    return expose(light, imageSize, exposure);
  }

  private boxRound(layer: Layer, marginPx: number): Box {
    const [width, height] = this.camera.imageSize;
    let [left, top, right, bottom] = [width, height, 0, 0];
    for (let row = 0; row <= height; row += SCAN_STEP_PX) {
      for (let column = 0; column <= width; column += SCAN_STEP_PX) {
        if (layer(this.rays, RAY_SIZE * (row * (width + 1) + column)) === CLEAR) continue;
        [left, top, right, bottom] = [
          Math.min(left, column),
          Math.min(top, row),
          Math.max(right, column),
          Math.max(bottom, row),
        ];
      }
    }
    return [
      Math.max(0, left - marginPx),
      Math.max(0, top - marginPx),
      Math.min(width, right + marginPx),
      Math.min(height, bottom + marginPx),
    ];
  }

  /** Only pixels whose four corners disagree hold an edge, so only they are sampled finely. */
  private paint(
    scene: Float32Array,
    layer: Layer,
    [left, top, right, bottom]: Box,
    samples: readonly [count: number, stride: number],
  ): Float32Array {
    const [width] = this.camera.imageSize;
    let above = new Float32Array(width + 1),
      below = new Float32Array(width + 1);
    for (let row = top - 1; row < bottom; row++) {
      [above, below] = [below, above];
      for (let column = left; column <= right; column++)
        below[column] = layer(this.rays, RAY_SIZE * ((row + 1) * (width + 1) + column));
      for (let column = left, i = row * width + left; row >= top && column < right; column++, i++) {
        const value = above[column];
        if (value !== above[column + 1] || value !== below[column] || value !== below[column + 1]) {
          scene[i] = this.average(layer, RAY_SIZE * (i + row), scene[i], samples);
        } else if (value !== CLEAR) scene[i] = value;
      }
    }
    return scene;
  }

  private average(layer: Layer, corner: number, behind: number, [count, stride]: readonly [number, number]): number {
    const { rays, sample } = this;
    const below = corner + RAY_SIZE * (this.camera.imageSize[0] + 1);
    // A central camera's rays all start at zero.
    const varying = this.camera.traced ? RAY_SIZE : 3;
    let total = 0;
    for (let i = 0; i < count; i++) {
      const s = (i + 0.5) / count,
        t = (((i * stride) % count) + 0.5) / count;
      for (let k = 0; k < varying; k++) {
        const top = rays[corner + k] + s * (rays[corner + RAY_SIZE + k] - rays[corner + k]);
        sample[k] = top + t * (rays[below + k] + s * (rays[below + RAY_SIZE + k] - rays[below + k]) - top);
      }
      const value = layer(sample, 0);
      total += value === CLEAR ? behind : value;
    }
    return total / count;
  }
}
