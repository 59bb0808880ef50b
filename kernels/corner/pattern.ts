// The four squares round a corner, sampled on a coarse lattice in the board's own frame.
import { Probe } from './probe';

/** Points on a side. An even number leaves out the edges themselves. */
const SIDE = 6;

/** The brightness (s, t) squares from the corner. Beyond the picture, its edge pixels repeat. */
function brightnessAt(probe: Probe, s: f64, t: f64): f64 {
  const fullX = probe.x + s * (probe.ux + s * probe.uuX + t * probe.uvX) + t * (probe.vx + t * probe.vvX);
  const fullY = probe.y + s * (probe.uy + s * probe.uuY + t * probe.uvY) + t * (probe.vy + t * probe.vvY);
  const x = min(f64(probe.width) - 1.001, max(0, (fullX + 0.5) * probe.scale - 0.5));
  const y = min(f64(probe.height) - 1.001, max(0, (fullY + 0.5) * probe.scale - 0.5));
  const upper = probe.pixels + 2 * (i32(y) * probe.width + i32(x));
  const lower = upper + 2 * probe.width;
  const top = f64(load<u16>(upper)) + (x - floor(x)) * (f64(load<u16>(upper, 2)) - f64(load<u16>(upper)));
  const bottom = f64(load<u16>(lower)) + (x - floor(x)) * (f64(load<u16>(lower, 2)) - f64(load<u16>(lower)));
  return top + (y - floor(y)) * (bottom - top);
}

/** After `twistOf`: the offset of the pattern's centre, in reaches. */
let offsetS: f64 = 0;
let offsetT: f64 = 0;

/** The twist of the pattern out to `reach` squares, scaled to be the contrast of an ideal corner. */
export function twistOf(probe: Probe, reach: f64): f64 {
  let byS: f64 = 0,
    byT: f64 = 0,
    twist: f64 = 0;
  for (let t: f64 = 1 - SIDE; t < SIDE; t += 2) {
    for (let s: f64 = 1 - SIDE; s < SIDE; s += 2) {
      const value = brightnessAt(probe, (s / (SIDE - 1)) * reach, (t / (SIDE - 1)) * reach);
      byS += s * value;
      byT += t * value;
      twist += s * t * value;
    }
  }
  offsetS = (-1.6 * byT) / twist;
  offsetT = (-1.6 * byS) / twist;
  // An ideal corner of unit contrast has a twist of (1 + 3 + 5)² × 4 / 2.
  return twist / 162;
}

/**
 * Steps toward the corner using the pattern's moments, and sets `contrast`. Their pull reaches a third of a square, much
 * further than that of the edge gradients which the sub-pixel fit follows. False when the twist is too weak, or is
 * against the `polarity`.
 */
export function centerOnTwist(probe: Probe, polarity: f64, minContrast: f64): bool {
  const reach = 0.38;
  for (let iteration = 0; iteration < 5; iteration++) {
    probe.contrast = twistOf(probe, reach);
    if (probe.contrast * polarity < 0 || abs(probe.contrast) < minContrast) return false;
    const stepS = max(-0.25, min(0.25, reach * offsetS));
    const stepT = max(-0.25, min(0.25, reach * offsetT));
    probe.x += stepS * probe.ux + stepT * probe.vx;
    probe.y += stepS * probe.uy + stepT * probe.vy;
    if (abs(stepS) + abs(stepT) < 0.04) break;
  }
  return true;
}

/** The mean of four points well inside one square. Their variance goes to `unevenness`, as one square's part of the mean. */
function meanOfSquare(probe: Probe, reachS: f64, reachT: f64): f64 {
  let mean: f64 = 0,
    meanSquare: f64 = 0;
  for (let i = 0; i < 4; i++) {
    const value = brightnessAt(probe, (i & 1 ? 1 : 0.6) * reachS, (i & 2 ? 1 : 0.6) * reachT);
    mean += value / 4;
    meanSquare += (value * value) / 4;
  }
  probe.unevenness += (meanSquare - mean * mean) / 4;
  return mean;
}

/** Sets `contrast`, the `mismatch` between squares of one colour, and the `unevenness` within them, as a variance. */
export function measureSquares(probe: Probe, reach: f64): void {
  probe.unevenness = 0;
  const first = meanOfSquare(probe, reach, reach);
  const second = meanOfSquare(probe, -reach, reach);
  const third = meanOfSquare(probe, -reach, -reach);
  const fourth = meanOfSquare(probe, reach, -reach);
  probe.contrast = (first + third - second - fourth) / 2;
  probe.mismatch = (abs(first - third) + abs(second - fourth)) / 2;
}
