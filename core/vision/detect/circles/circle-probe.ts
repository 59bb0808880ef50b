// Measures one circle where a lattice expects it: its outline along rays from its middle, and that outline's centroid.
// Each ray takes the ink and the ground from its own two ends, so uneven light moves no edge.
import type { GrayImage } from '../../../base/image/image.ts';
import { clamp, median } from '../../../base/math/statistics.ts';
import { brightnessAt, levelFor } from '../corners/sample.ts';
import type { CornerFrame } from '../corners/corner-frame.ts';

/** Lengths that are not in pixels are in pitches of the frame. */
export interface Circle {
  /** The centroid of its image. */
  x: number;
  y: number;
  radius: number;
  contrast: number;
  /** The least contrast of any ray over the greatest. A checkerboard's square, which meets its neighbours, has 0.5. */
  evenness: number;
  /** How far it is from round in the frame, as (a − b)/(a + b) of its axes. */
  flattening: number;
  /** How far its outline strays from an ellipse, as an RMS in radii. A square has 0.11. */
  roughness: number;
  edgeWidthPx: number;
}

/** The ground between two neighbours is barest here. */
const HALF_PITCH = 0.5;
/** The ink and the ground are read this far from the edge, in radii, and clear of a sharp photo's blur. */
const EDGE_MARGIN = 0.5;
const MIN_EDGE_MARGIN_PX = 3.5;
const STEP_PX = 0.5;
const RAY_COUNTS = [16, 128] as const;
/** A circle is measured on the coarsest level that shows it with this radius: roughly, and then for good. */
const ROUGH_RADIUS_PX = 4;
const FINE_RADIUS_PX = 24;
const SETTLED_PX = 0.01;
const MAX_ROUNDS = 5;
/** From the width of an edge at its steepest slope, to the width that a checkerboard's corners report for that blur. */
const EDGE_WIDTH_FACTOR = 2.1;

interface Edge {
  cosine: number;
  sine: number;
  distance: number;
  contrast: number;
  widthPx: number;
}

/** The RMS of what an ellipse leaves of the outline, and its flattening, from the harmonics of 1/distance². */
function shapeOf(edges: readonly Edge[]): Pick<Circle, 'flattening' | 'roughness'> {
  const termsOf = ({ cosine, sine }: Edge): number[] => [0.5, cosine, sine, cosine ** 2 - sine ** 2, 2 * cosine * sine];
  const harmonics = [0, 0, 0, 0, 0];
  for (const edge of edges)
    termsOf(edge).forEach(
      (term, k) => (harmonics[k] += ((k === 0 ? 4 : 2) * term) / edge.distance ** 2 / edges.length),
    );
  let squares = 0;
  for (const edge of edges) {
    const fitted = termsOf(edge).reduce((total, term, k) => total + term * harmonics[k], 0);
    squares += (edge.distance * Math.sqrt(fitted) - 1) ** 2;
  }
  return {
    flattening: Math.hypot(harmonics[3], harmonics[4]) / harmonics[0],
    roughness: Math.sqrt(squares / edges.length),
  };
}

/** The area centroid of the polygon through the edges, and the radius of a circle of its area. */
function centroidOf(edges: readonly Edge[]): [s: number, t: number, radius: number] {
  let [area, s, t] = [0, 0, 0];
  edges.forEach((from, i) => {
    const to = edges[(i + 1) % edges.length];
    const triangle = (from.distance * to.distance * (from.cosine * to.sine - from.sine * to.cosine)) / 2;
    area += triangle;
    s += (triangle * (from.distance * from.cosine + to.distance * to.cosine)) / 3;
    t += (triangle * (from.distance * from.sine + to.distance * to.sine)) / 3;
  });
  const inscribed = (edges.length * Math.sin((2 * Math.PI) / edges.length)) / 2;
  return [s / area, t / area, Math.sqrt(area / inscribed)];
}

export class CircleProbe {
  private readonly pyramid: readonly GrayImage[];
  private readonly polarity: number;

  /** `polarity` is −1 for dark circles, and 1 for light ones. */
  constructor(pyramid: readonly GrayImage[], polarity: number) {
    [this.pyramid, this.polarity] = [pyramid, polarity];
  }

  /** Moves the frame to the middle of the ink near it. A prediction can miss by more than a small circle's radius. */
  approach(frame: CornerFrame, radius: number): void {
    const level = levelFor(this.pyramid, radius * frame.pitchPx, 2);
    const steps = Math.ceil((2 * HALF_PITCH) / radius);
    const samples: [s: number, t: number, ink: number][] = [];
    for (let i = -steps; i <= steps; i++) {
      for (let j = -steps; j <= steps; j++) {
        const [s, t] = [(HALF_PITCH * i) / steps, (HALF_PITCH * j) / steps];
        const ink = i * i + j * j <= steps * steps ? this.inkAt(frame, level, s, t) : NaN;
        if (!Number.isNaN(ink)) samples.push([s, t, ink]);
      }
    }
    const inks = samples.map(([, , ink]) => ink);
    const threshold = (Math.min(...inks) + Math.max(...inks)) / 2;
    let [total, meanS, meanT] = [0, 0, 0];
    for (const [s, t, ink] of samples) if (ink > threshold) [total, meanS, meanT] = [total + 1, meanS + s, meanT + t];
    if (total > 0) shift(frame, meanS / total, meanT / total);
  }

  /** Moves the frame to the centroid of the circle that it starts in. Null when there is no whole one. */
  measure(frame: CornerFrame, expectedRadius: number, precision: 'rough' | 'fine'): Circle | null {
    const wantedPx = precision === 'rough' ? ROUGH_RADIUS_PX : FINE_RADIUS_PX;
    const level = levelFor(this.pyramid, expectedRadius * frame.pitchPx, wantedPx);
    for (let round = 1, radius = expectedRadius; ; round++) {
      const edges = this.outline(frame, level, radius);
      if (!edges) return null;
      const [s, t, measured] = centroidOf(edges);
      const movedPx = shift(frame, s, t);
      radius = measured;
      if (round < MAX_ROUNDS && (round === 1 || (precision === 'fine' && movedPx > SETTLED_PX))) continue;
      const contrasts = edges.map(({ contrast }) => contrast);
      return {
        x: frame.x,
        y: frame.y,
        radius,
        contrast: median(contrasts),
        evenness: Math.min(...contrasts) / Math.max(...contrasts),
        ...shapeOf(edges),
        edgeWidthPx: EDGE_WIDTH_FACTOR * median(edges.map(({ widthPx }) => widthPx)),
      };
    }
  }

  private inkAt({ x, y, ux, uy, vx, vy }: CornerFrame, level: number, s: number, t: number): number {
    return this.polarity * brightnessAt(this.pyramid[level], level, x + s * ux + t * vx, y + s * uy + t * vy);
  }

  private outline(frame: CornerFrame, level: number, radius: number): Edge[] | null {
    const perimeterPx = (Math.PI * radius * (frame.uLengthPx + frame.vLengthPx)) / (1 << level);
    // An even count pairs each ray with its opposite, so what blur does to both cancels.
    const count = 2 * Math.round(clamp(perimeterPx, ...RAY_COUNTS) / 2);
    const edges: Edge[] = [];
    for (let i = 0; i < count; i++) {
      const edge = this.edgeAlong(frame, level, radius, (2 * Math.PI * i) / count);
      if (!edge) return null;
      edges.push(edge);
    }
    return edges;
  }

  /** Where the ray, followed inward, comes half way from the ground to the ink. */
  private edgeAlong(frame: CornerFrame, level: number, radius: number, angleRad: number): Edge | null {
    const [cosine, sine] = [Math.cos(angleRad), Math.sin(angleRad)];
    const { ux, uy, vx, vy } = frame;
    const pixel = (1 << level) / Math.hypot(cosine * ux + sine * vx, cosine * uy + sine * vy);
    const margin = Math.max(EDGE_MARGIN * radius, MIN_EDGE_MARGIN_PX * pixel);
    const inkAt = (distance: number): number => this.inkAt(frame, level, distance * cosine, distance * sine);
    const [inner, step] = [Math.max(0, radius - margin), STEP_PX * pixel];
    let distance = Math.min(HALF_PITCH, radius + margin);
    let outside = inkAt(distance);
    const contrast = inkAt(inner) - outside;
    const half = outside + contrast / 2;
    for (; contrast > 0 && distance > inner; distance -= step) {
      const inside = inkAt(distance - step);
      if (inside >= half) {
        const rise = inside - outside;
        // The ray crosses a foreshortened circle's edge at a slant.
        const acrossPx = Math.abs(frame.areaPx) / Math.hypot(sine * ux - cosine * vx, sine * uy - cosine * vy);
        const widthPx = (acrossPx * step * contrast) / rise;
        return { cosine, sine, distance: distance - (step * (half - outside)) / rise, contrast, widthPx };
      }
      outside = inside;
    }
    return null;
  }
}

/** Returns how far the frame has moved, in pixels. */
function shift(frame: CornerFrame, s: number, t: number): number {
  const [dx, dy] = [s * frame.ux + t * frame.vx, s * frame.uy + t * frame.vy];
  frame.x += dx;
  frame.y += dy;
  return Math.hypot(dx, dy);
}
