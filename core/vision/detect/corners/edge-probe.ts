// The corners of a faint or mottled board do not look the same after a half turn: the shading may be stronger than the
// pattern, and one light square far darker than the next. But four edges still meet there, each with its light side
// known. This probe finds each edge by itself, against the slope of the shading beside it, and crosses them.
import type { GrayImage } from '../../../base/image/image.ts';
import { median, rootMeanSquare } from '../../../base/math/statistics.ts';
import type { CornerFrame } from './corner-frame.ts';
import type { CornerQuality } from './corner-probe.ts';
import { brightnessAt, levelFor } from './sample.ts';

interface EdgeSettings {
  /** The level used is the coarsest where a square is this wide. */
  pitchPx: number;
  /** How many places along each edge are averaged. */
  stations: number;
  /** In squares. */
  tolerance: number;
  /** How far from the frame's edge the steepest slope is sought, in squares. */
  search: number;
  /** Ratios of brightness let an edge against a dark square outweigh a glint, but they shift it toward the dark. */
  usesRatios: boolean;
  /** Noise alone reaches about 2. The final position asks less, since its edges are known to be there. */
  minClarity: number;
}

interface Edge {
  /** From where the frame puts it, in squares. */
  offset: number;
  /** Light minus dark. */
  step: number;
  width: number;
  /** Its steepest slope, over the RMS of the slopes on its smoother side. */
  clarity: number;
}

const COARSE: EdgeSettings = {
  pitchPx: 12,
  stations: 5,
  tolerance: 0.03,
  search: 0.25,
  usesRatios: true,
  minClarity: 3,
};
const FINE: EdgeSettings = {
  pitchPx: 24,
  stations: 14,
  tolerance: 0.002,
  search: 0.1,
  usesRatios: false,
  minClarity: 1.5,
};
/** In narrower squares the blur of an edge leaves nothing to tell the shading from. */
const MIN_PITCH_PX = 8;
/** The stretch of each edge that is used, in squares: clear of the corner's blur, and within a trimmed outer square. */
const NEAREST = 0.14;
const FURTHEST = 0.55;
/** A profile across an edge has this many samples on each side, and reaches this many squares. */
const HALF_SAMPLES = 12;
const REACH = 0.32;
const SAMPLE_STEP = REACH / HALF_SAMPLES;
/** An edge takes in the slopes down to this fraction of its steepest. */
const EDGE_FOOT = 0.3;
const MIN_SIDE_SAMPLES = 4;
/** Of the strongest of a corner's edges. Where a board ends, one of the four is missing. */
const MIN_STEP_FRACTION = 0.1;
/** In squares: how far two opposite edges may lie from one line. */
const MAX_KINK = 0.15;
/** Added before ratios are taken, so that the noise in black does not count. */
const BLACK_LEVEL = 1000;
const MAX_SHIFT = 0.3;
/** The blur that the other probe's patches add, so that the two state an edge's width alike. */
const PATCH_BLUR_PX = 3;

export class EdgeProbe {
  /** After `locate`: light minus dark, positive when the square toward +u and +v is light. */
  contrast = NaN;
  private readonly pyramid: readonly GrayImage[];
  private readonly profile = new Float64Array(2 * HALF_SAMPLES + 1);
  private readonly slopes = new Float64Array(2 * HALF_SAMPLES - 1);

  constructor(pyramid: readonly GrayImage[]) {
    this.pyramid = pyramid;
  }

  /** A quick look: the twists at the four corners of the square toward +u and +v must alternate, and be alike. */
  mayBeCorner(frame: CornerFrame): boolean {
    if (!(frame.pitchPx >= MIN_PITCH_PX)) return false;
    const first = this.twistAt(frame, 0, 0);
    return [1, 2, 3].every((i) => {
      const ratio = ((i === 3 ? 1 : -1) * this.twistAt(frame, i & 1, i >> 1)) / first;
      return ratio > 0.4 && ratio < 2.5;
    });
  }

  /**
   * Moves the frame onto the corner. `polarity` is the sign that `contrast` must have, or 0 for either. One edge may be
   * lost in the mottling if it is among those `dispensable`, which are in the order +u, −u, +v and −v.
   */
  locate(frame: CornerFrame, polarity: number, dispensable: readonly boolean[] = []): boolean {
    if (!(frame.pitchPx >= MIN_PITCH_PX)) return false;
    const sign = polarity || Math.sign(this.twistAt(frame, 0, 0));
    const edges = this.cross(frame, sign, COARSE);
    if (!edges) return false;
    this.contrast = sign * median(edges.flatMap((edge) => edge?.step ?? []));
    const kinkOf = (one: Edge | null, other: Edge | null): number =>
      one && other ? Math.abs(one.offset - other.offset) : 0;
    return (
      edges.every((edge, i) => edge ?? dispensable[i]) &&
      Math.max(kinkOf(edges[0], edges[1]), kinkOf(edges[2], edges[3])) < MAX_KINK
    );
  }

  /** The final position. Null when the corner does not hold up. */
  polish(frame: CornerFrame): CornerQuality | null {
    const edges = this.cross(frame, Math.sign(this.twistAt(frame, 0, 0)), FINE);
    const widthPx = edges && median(edges.flatMap((edge) => edge?.width ?? [])) * frame.pitchPx;
    return widthPx ? { asymmetry: 0, edgeWidthPx: Math.hypot(widthPx, PATCH_BLUR_PX) } : null;
  }

  /** Moves the frame to where the edges cross. At most one of those returned is null, for not being clear. */
  private cross(frame: CornerFrame, polarity: number, settings: EdgeSettings): (Edge | null)[] | null {
    const [startX, startY] = [frame.x, frame.y];
    let edges: (Edge | null)[] = [];
    for (let iteration = 0; iteration < 5; iteration++) {
      const found = [0, 1, 2, 3].map((i) => this.findEdge(frame, i < 2, i & 1 ? -1 : 1, polarity, settings));
      const minStep = MIN_STEP_FRACTION * Math.max(...found.map((edge) => edge?.step ?? 0));
      edges = found.map((edge) => (edge && edge.step > minStep && edge.clarity > settings.minClarity ? edge : null));
      if (edges.filter((edge) => !edge).length > 1) return null;
      // Opposite edges have their light sides opposite too, so the spread of the lighter colour cancels.
      const [t, s] = [0, 2].map((i) => median(edges.slice(i, i + 2).flatMap((edge) => edge?.offset ?? [])));
      frame.x += s * frame.ux + t * frame.vx;
      frame.y += s * frame.uy + t * frame.vy;
      if (frame.squaresTo(startX, startY) > MAX_SHIFT) return null;
      if (Math.abs(s) + Math.abs(t) < settings.tolerance) break;
    }
    return edges;
  }

  private findEdge(
    frame: CornerFrame,
    alongU: boolean,
    direction: number,
    polarity: number,
    { pitchPx, stations, search, usesRatios }: EdgeSettings,
  ): Edge | null {
    const { profile, slopes } = this;
    const level = levelFor(this.pyramid, frame.pitchPx, pitchPx);
    profile.fill(0);
    let used = 0;
    for (; used < stations; used++) {
      const along = direction * (NEAREST + ((FURTHEST - NEAREST) * used) / (stations - 1));
      const at = (across: number): number =>
        alongU ? this.brightness(frame, level, along, across) : this.brightness(frame, level, across, along);
      if (Number.isNaN(at(-REACH) + at(REACH))) break;
      for (let i = 0; i < profile.length; i++) profile[i] += at((i - HALF_SAMPLES) * SAMPLE_STEP);
    }
    if (2 * used < stations) return null;
    if (usesRatios) {
      const middle = profile[HALF_SAMPLES] + used * BLACK_LEVEL;
      for (let i = 0; i < profile.length; i++) profile[i] = middle * Math.log(profile[i] + used * BLACK_LEVEL);
    }
    const scale = (direction * polarity) / (2 * used);
    for (let i = 0; i < slopes.length; i++) slopes[i] = scale * (profile[i + 2] - profile[i]);
    return edgeOf(slopes, Math.round(search / SAMPLE_STEP));
  }

  /** Round the corner that lies (s, t) squares away. A plain slope of the shading cancels in it. */
  private twistAt(frame: CornerFrame, s: number, t: number): number {
    const level = levelFor(this.pyramid, frame.pitchPx, COARSE.pitchPx / 2);
    const at = (ds: number, dt: number): number => this.brightness(frame, level, s + 0.3 * ds, t + 0.3 * dt);
    return (at(1, 1) + at(-1, -1) - at(1, -1) - at(-1, 1)) / 2;
  }

  private brightness(frame: CornerFrame, level: number, s: number, t: number): number {
    return brightnessAt(this.pyramid[level], level, frame.x + frame.offsetX(s, t), frame.y + frame.offsetY(s, t));
  }
}

/** The rise in a profile's slopes above their median, which is the shading's. Null when it lies at the end of the search. */
function edgeOf(slopes: Float64Array, searchSamples: number): Edge | null {
  const shading = median(slopes);
  const [from, to] = [HALF_SAMPLES - 1 - searchSamples, HALF_SAMPLES - 1 + searchSamples];
  let peak = from;
  for (let i = from; i <= to; i++) if (slopes[i] > slopes[peak]) peak = i;
  const height = slopes[peak] - shading;
  if (!(height > 0) || peak === from || peak === to) return null;
  const foot = shading + EDGE_FOOT * height;
  let [first, last] = [peak, peak];
  while (first > 0 && slopes[first - 1] > foot) first--;
  while (last < slopes.length - 1 && slopes[last + 1] > foot) last++;
  let [weight, moment, step] = [0, 0, 0];
  for (let i = first; i <= last; i++) {
    weight += slopes[i] - foot;
    moment += i * (slopes[i] - foot);
    step += slopes[i] - shading;
  }
  const roughness = (side: Float64Array): number =>
    side.length < MIN_SIDE_SAMPLES ? Infinity : rootMeanSquare(side.map((slope) => slope - shading));
  return {
    offset: (moment / weight + 1 - HALF_SAMPLES) * SAMPLE_STEP,
    step,
    width: (step / height) * SAMPLE_STEP,
    clarity: height / Math.min(roughness(slopes.subarray(0, first)), roughness(slopes.subarray(last + 1))),
  };
}
