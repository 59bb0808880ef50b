// A checkerboard corner looks the same after a half turn about itself, whatever the angle between its edges. So the
// corner is the point about which opposite samples agree best. Sampling in the board's own frame takes out the
// curvature of the edges, and a fitted slope of the lighting takes out shading; both would shift the corner.
import { loadPatch, MAX_PATCH_RADIUS_PX, PATCH } from './patch';
import { Probe } from './probe';

const MIN_RADIUS_PX: f64 = 2;
/** How far the corner may travel, in pixels of the level used. */
const MAX_SHIFT_PX = 2;
const MAX_PAIRS = 600;

/** A sunflower spiral over half a disc. Every prefix covers a disc evenly, and no two samples share a sub-pixel phase. */
const SPIRAL = memory.data(16 * MAX_PAIRS, 16);
for (let i = 0; i < MAX_PAIRS; i++) {
  const angleRad = f64(i) * 1.199981615;
  v128.store(
    SPIRAL + 16 * i,
    f64x2.mul(f64x2.splat(sqrt(f64(i) + 0.5)), f64x2(Math.cos(angleRad), Math.sin(angleRad))),
  );
}

/** For each pair: x of the two samples, then their y, relative to the corner. */
const OFFSETS = memory.data(32 * MAX_PAIRS, 16);
/** Four rows of five: the normal equations of the corner's place and the lighting's slope, with their right side. */
const SYSTEM = memory.data(8 * 20, 16);

let pairCount = 0;
let reachX: f64 = 0;
let reachY: f64 = 0;
let patchWidth = 0;
/** The corner in the patch, and the slope of the lighting. */
let centerX: f64 = 0;
let centerY: f64 = 0;
let slopeX: f64 = 0;
let slopeY: f64 = 0;

function entry(row: i32, column: i32): f64 {
  return load<f64>(SYSTEM + 40 * row + 8 * column);
}

function addTo(row: i32, column: i32, value: f64): void {
  store<f64>(SYSTEM + 40 * row + 8 * column, entry(row, column) + value);
}

/** `sRadiusPx` and `tRadiusPx` are the window's, along u and v. `uPx` and `vPx` are a square's sides on the level. */
function layOutPairs(probe: Probe, sRadiusPx: f64, tRadiusPx: f64, uPx: f64, vPx: f64, maxPairs: i32): void {
  pairCount = min(min(maxPairs, MAX_PAIRS), i32(ceil(16 + 1.2 * sRadiusPx * tRadiusPx)));
  const sUnit = sRadiusPx / (uPx * sqrt(f64(pairCount)));
  const tUnit = tRadiusPx / (vPx * sqrt(f64(pairCount)));
  const scale = probe.scale;
  reachX = reachY = 0;
  for (let i = 0; i < pairCount; i++) {
    const s = load<f64>(SPIRAL + 16 * i) * sUnit,
      t = load<f64>(SPIRAL + 16 * i, 8) * tUnit;
    const oddX = (s * probe.ux + t * probe.vx) * scale,
      oddY = (s * probe.uy + t * probe.vy) * scale;
    const evenX = (s * s * probe.uuX + s * t * probe.uvX + t * t * probe.vvX) * scale;
    const evenY = (s * s * probe.uuY + s * t * probe.uvY + t * t * probe.vvY) * scale;
    v128.store(OFFSETS + 32 * i, f64x2(evenX + oddX, evenX - oddX));
    v128.store(OFFSETS + 32 * i, f64x2(evenY + oddY, evenY - oddY), 16);
    reachX = max(reachX, abs(evenX) + abs(oddX));
    reachY = max(reachY, abs(evenY) + abs(oddY));
  }
}

/** The patch at two addresses. */
function valuesAt(near: usize, far: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load32_lane(far, v128.load32_zero(near), 1));
}

function nearLessFar(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) - f64x2.extract_lane(pair, 1);
}

/** Fills the system. Pairs that disagree widely, such as under a finger or a glint, count for little. */
function linearize(probe: Probe, contrast: f64): void {
  const inverseScaleSquared = 16 / (contrast * contrast);
  const line = 4 * patchWidth;
  let squares: f64 = 0,
    gradients: f64 = 0,
    gradientSquares: f64 = 0;
  memory.fill(SYSTEM, 0, 8 * 20);
  for (let i = 0; i < pairCount; i++) {
    const offsets = OFFSETS + 32 * i;
    const xs = f64x2.add(f64x2.splat(centerX), v128.load(offsets));
    const ys = f64x2.add(f64x2.splat(centerY), v128.load(offsets, 16));
    const fractionsX = f64x2.sub(xs, f64x2.floor(xs));
    const fractionsY = f64x2.sub(ys, f64x2.floor(ys));
    const indices = f64x2.add(f64x2.mul(f64x2.floor(ys), f64x2.splat(f64(patchWidth))), f64x2.floor(xs));
    const near = PATCH + 4 * i32(f64x2.extract_lane(indices, 0));
    const far = PATCH + 4 * i32(f64x2.extract_lane(indices, 1));
    const topLeft = valuesAt(near, far);
    const bottomLeft = valuesAt(near + line, far + line);
    const topSlope = f64x2.sub(valuesAt(near + 4, far + 4), topLeft);
    const bottomSlope = f64x2.sub(valuesAt(near + line + 4, far + line + 4), bottomLeft);
    const top = f64x2.add(topLeft, f64x2.mul(fractionsX, topSlope));
    const down = f64x2.sub(f64x2.add(bottomLeft, f64x2.mul(fractionsX, bottomSlope)), top);
    const across = f64x2.add(topSlope, f64x2.mul(fractionsY, f64x2.sub(bottomSlope, topSlope)));
    const values = f64x2.add(top, f64x2.mul(fractionsY, down));

    const brightness = f64x2.extract_lane(values, 0) + f64x2.extract_lane(values, 1);
    const j0 = nearLessFar(across),
      j1 = nearLessFar(down),
      j2 = -load<f64>(offsets) * brightness,
      j3 = -load<f64>(offsets, 16) * brightness;
    const residual = nearLessFar(values) + slopeX * j2 + slopeY * j3;
    const weight = (1 - (0.7 * f64(i)) / f64(pairCount)) / (1 + residual * residual * inverseScaleSquared);
    addRow(0, weight * j0, j0, j1, j2, j3, residual);
    addRow(1, weight * j1, j0, j1, j2, j3, residual);
    addRow(2, weight * j2, j0, j1, j2, j3, residual);
    addRow(3, weight * j3, j0, j1, j2, j3, residual);
    squares += residual * residual;
    gradientSquares += j0 * j0 + j1 * j1;
    gradients += sqrt(j0 * j0 + j1 * j1);
  }
  probe.asymmetry = sqrt(squares / f64(pairCount)) / contrast;
  probe.edgeWidthPx = (2 * contrast * gradients) / gradientSquares;
}

function addRow(row: i32, factor: f64, j0: f64, j1: f64, j2: f64, j3: f64, residual: f64): void {
  const at = SYSTEM + 40 * row;
  v128.store(at, f64x2.add(v128.load(at), f64x2.mul(f64x2.splat(factor), f64x2(j0, j1))));
  v128.store(at, f64x2.add(v128.load(at, 16), f64x2.mul(f64x2.splat(factor), f64x2(j2, j3))), 16);
  store<f64>(at, load<f64>(at, 32) - factor * residual, 32);
}

/** How far the gradients along the board's two axes agree. */
function correlationOfAxes(probe: Probe): f64 {
  const xx = entry(0, 0),
    xy = entry(0, 1),
    yy = entry(1, 1);
  const ux = probe.ux,
    uy = probe.uy,
    vx = probe.vx,
    vy = probe.vy;
  const uu = xx * ux * ux + 2 * xy * ux * uy + yy * uy * uy;
  const vv = xx * vx * vx + 2 * xy * vx * vy + yy * vy * vy;
  return abs(xx * ux * vx + xy * (ux * vy + uy * vx) + yy * uy * vy) / sqrt(uu * vv);
}

/** Gauss–Jordan elimination leaves the system diagonal. False when it is not positive definite. */
function eliminate(): bool {
  for (let pivot = 0; pivot < 4; pivot++) {
    if (!(entry(pivot, pivot) > 0)) return false;
    for (let row = 0; row < 4; row++) {
      const factor = row === pivot ? 0 : entry(row, pivot) / entry(pivot, pivot);
      for (let column = pivot; column < 5; column++) addTo(row, column, -factor * entry(pivot, column));
    }
  }
  return true;
}

function stepOf(unknown: i32): f64 {
  return entry(unknown, 4) / entry(unknown, unknown);
}

/**
 * Moves the probe's corner to the centre of symmetry nearby, by Gauss–Newton steps, and sets `asymmetry`, `edgeWidthPx` and
 * `stripiness`. False, leaving the corner alone, when there is none. The window's radius is at most `maxSquares`.
 */
export function refineBySymmetry(
  probe: Probe,
  contrast: f64,
  maxSquares: f64,
  maxRadiusPx: f64,
  maxPairs: i32,
  tolerancePx: f64,
  evenLighting: f64,
): bool {
  const scale = probe.scale;
  const x = (probe.x + 0.5) * scale - 0.5,
    y = (probe.y + 0.5) * scale - 0.5;
  const roomPx = min(min(x, y), min(f64(probe.width - 1) - x, f64(probe.height - 1) - y)) - 1;
  if (!(roomPx >= MIN_RADIUS_PX)) return false;
  const radiusPx = min(maxRadiusPx, roomPx);
  const uPx = scale * sqrt(probe.ux * probe.ux + probe.uy * probe.uy);
  const vPx = scale * sqrt(probe.vx * probe.vx + probe.vy * probe.vy);
  const pitchPx = (scale * scale * abs(probe.ux * probe.vy - probe.uy * probe.vx)) / max(uPx, vPx);
  const sRadiusPx = min(radiusPx, max(MIN_RADIUS_PX, maxSquares * uPx));
  const tRadiusPx = min(radiusPx, max(MIN_RADIUS_PX, maxSquares * vPx));
  layOutPairs(probe, sRadiusPx, tRadiusPx, uPx, vPx, maxPairs);

  const blurPasses = min(radiusPx, maxSquares * pitchPx) > 7 ? 2 : 1;
  const margin = MAX_SHIFT_PX + blurPasses + 3;
  if (!(pairCount > 0 && ceil(max(reachX, reachY)) <= f64(MAX_PATCH_RADIUS_PX - margin))) return false;
  const radiusX = i32(ceil(reachX)) + margin,
    radiusY = i32(ceil(reachY)) + margin;
  const left = i32(x + 0.5) - radiusX,
    top = i32(y + 0.5) - radiusY;
  patchWidth = 2 * radiusX + 1;
  loadPatch(probe, left, top, patchWidth, 2 * radiusY + 1, blurPasses);

  centerX = x - f64(left);
  centerY = y - f64(top);
  slopeX = slopeY = 0;
  const slopeWeight = evenLighting * contrast * pitchPx;
  for (let iteration = 0; iteration < 20; iteration++) {
    linearize(probe, contrast);
    probe.stripiness = correlationOfAxes(probe);
    addTo(2, 2, slopeWeight * slopeWeight);
    addTo(3, 3, slopeWeight * slopeWeight);
    addTo(2, 4, -slopeWeight * slopeWeight * slopeX);
    addTo(3, 4, -slopeWeight * slopeWeight * slopeY);
    if (!eliminate()) return false;
    centerX += stepOf(0);
    centerY += stepOf(1);
    slopeX += stepOf(2);
    slopeY += stepOf(3);
    if (!(max(abs(centerX + f64(left) - x), abs(centerY + f64(top) - y)) < f64(MAX_SHIFT_PX))) return false;
    if (abs(stepOf(0)) + abs(stepOf(1)) < tolerancePx) break;
  }
  probe.x = (centerX + f64(left) + 0.5) / scale - 0.5;
  probe.y = (centerY + f64(top) + 0.5) / scale - 0.5;
  return true;
}
