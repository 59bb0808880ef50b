// Sets of four saddles that may be the corners of one square. A marker's bits make saddles of their own, so the nearest
// one along an edge need not be the next corner, and a few are tried.
import type { Vec2 } from '../../../base/geometry/vector.ts';
import { scaledPx, type GrayImage } from '../../../base/image/image.ts';
import { Lattice } from '../corners/lattice.ts';
import { findSaddles, type Saddle } from '../corners/saddles.ts';
import { brightnessAt } from '../corners/sample.ts';

/** In the pixels of the level searched. A wider square shows its corners on a coarser level too. */
const MAX_SIDE_PX = 128;
const CELL_PX = MAX_SIDE_PX / 2;
/** A narrower one has no legible marker. */
const MIN_SIDE_PX = 7;
/** The sine of the largest angle between an edge and the line to the next corner on it. */
const MAX_DEVIATION = 0.35;
const NEIGHBORS_PER_RAY = 2;
const MIN_SCORE_RATIO = 0.2;
/** Where a link is tested for an edge, as fractions of its length. */
const EDGE_STOPS = [0.5, 0.25, 0.75];
const MAX_SADDLES = 6000;
const MAX_STARTS = 1000;

export interface Quad {
  /** Clockwise in the full image. */
  corners: Vec2[];
  /** How far the middle of each side, from its first corner, bulges out of the straight line. */
  bows: Vec2[];
  /** Just inside the corners, against just outside the sides. */
  isLight: boolean;
}

/** One of the four edges that leave a saddle. */
interface Ray {
  from: Node;
  /** Clockwise round the saddle. */
  index: number;
  x: number;
  y: number;
  lightOnRight: boolean;
  /** Once `onward` has found them. */
  next?: Ray[];
}

interface Node extends Saddle {
  rank: number;
  rays: Ray[];
}

function nodeOf(image: GrayImage, saddle: Saddle, rank: number): Node {
  const [first, second] = saddle.edgesRad;
  const across = (angleRad: number): number => {
    const [dx, dy] = [2.5 * Math.cos(angleRad), 2.5 * Math.sin(angleRad)];
    return brightnessAt(image, 0, saddle.x + dx, saddle.y + dy) + brightnessAt(image, 0, saddle.x - dx, saddle.y - dy);
  };
  const firstIsLight = across((first + second) / 2) > across((first + second + Math.PI) / 2);
  const node: Node = { x: saddle.x, y: saddle.y, edgesRad: saddle.edgesRad, score: saddle.score, rank, rays: [] };
  node.rays = [first, second, first + Math.PI, second + Math.PI].map((angleRad, index) => ({
    from: node,
    index,
    x: Math.cos(angleRad),
    y: Math.sin(angleRad),
    lightOnRight: firstIsLight === (index % 2 === 0),
    next: undefined,
  }));
  return node;
}

/** That of the parabola which leaves along one ray and arrives against the other. */
function bowOf(ray: Ray, reply: Ray, scale: number): Vec2 {
  const eighthPx = (scale * Math.sqrt((reply.from.x - ray.from.x) ** 2 + (reply.from.y - ray.from.y) ** 2)) / 8;
  return [eighthPx * (ray.x + reply.x), eighthPx * (ray.y + reply.y)];
}

class SaddleGraph {
  readonly nodes: Node[];
  private readonly image: GrayImage;
  /** Each is sorted, strongest first. */
  private readonly cells = new Map<number, Node[]>();

  constructor(image: GrayImage) {
    this.image = image;
    const strongest = findSaddles(image).sort((a, b) => b.score - a.score);
    this.nodes = strongest.slice(0, MAX_SADDLES).map((saddle, rank) => nodeOf(image, saddle, rank));
    for (const node of this.nodes) {
      const key = Lattice.key(Math.floor(node.x / CELL_PX), Math.floor(node.y / CELL_PX));
      const cell = this.cells.get(key);
      if (cell) cell.push(node);
      else this.cells.set(key, [node]);
    }
  }

  /** The rays that follow on from this one, turning right at the next saddle. */
  onward(ray: Ray): Ray[] {
    return (ray.next ??= this.repliesTo(ray).map(({ from, index }) => from.rays[(index + 3) % 4]));
  }

  /** The rays of other saddles that point back along this one. */
  private repliesTo(ray: Ray): Ray[] {
    const { from } = ray;
    // The cells round the middle of the ray's reach hold the whole cone.
    const column = Math.floor(from.x / CELL_PX + ray.x),
      row = Math.floor(from.y / CELL_PX + ray.y);
    const found: [cost: number, reply: Ray][] = [];
    for (let i = 0; i < 9; i++) {
      for (const other of this.cells.get(Lattice.key(column + (i % 3) - 1, row + ((i / 3) | 0) - 1)) ?? []) {
        if (other.score < MIN_SCORE_RATIO * from.score) break;
        const dx = other.x - from.x,
          dy = other.y - from.y;
        const alongPx = dx * ray.x + dy * ray.y,
          asidePx = Math.abs(dy * ray.x - dx * ray.y);
        if (alongPx < MIN_SIDE_PX || alongPx > MAX_SIDE_PX || asidePx > MAX_DEVIATION * alongPx) continue;
        for (const reply of other.rays) {
          if (reply.lightOnRight === ray.lightOnRight) continue;
          const backAsidePx = Math.abs(dy * reply.x - dx * reply.y);
          if (backAsidePx < -MAX_DEVIATION * (dx * reply.x + dy * reply.y) && this.isEdge(ray, reply))
            found.push([alongPx + 2 * (asidePx + backAsidePx), reply]);
        }
      }
    }
    return found
      .sort((a, b) => a[0] - b[0])
      .slice(0, NEIGHBORS_PER_RAY)
      .map(([, reply]) => reply);
  }

  private isEdge(ray: Ray, reply: Ray): boolean {
    const { from } = ray;
    const dx = reply.from.x - from.x,
      dy = reply.from.y - from.y;
    const lengthPx = Math.sqrt(dx * dx + dy * dy);
    const [bowX, bowY] = bowOf(ray, reply, 1);
    const across = ((ray.lightOnRight ? 1 : -1) * Math.max(1.5, 0.05 * lengthPx)) / lengthPx;
    const minContrast = 0.3 * Math.min(from.score, reply.from.score);
    return EDGE_STOPS.every((stop) => {
      const x = from.x + stop * (dx + 4 * (1 - stop) * bowX),
        y = from.y + stop * (dy + 4 * (1 - stop) * bowY);
      const light = brightnessAt(this.image, 0, x - across * dy, y + across * dx);
      return light - brightnessAt(this.image, 0, x + across * dy, y - across * dx) > minContrast;
    });
  }
}

/** Strongest first. `skips` is asked as each corner comes up, so a board that was found meanwhile costs nothing more. */
export function* findQuads(image: GrayImage, level: number, skips: (x: number, y: number) => boolean): Generator<Quad> {
  const graph = new SaddleGraph(image);
  const inFull = ({ x, y }: Node): Vec2 => [scaledPx(x, 1 << level), scaledPx(y, 1 << level)];
  for (const start of graph.nodes.slice(0, MAX_STARTS)) {
    const onward = (ray: Ray): Ray[] => graph.onward(ray).filter(({ from }) => from.rank > start.rank);
    for (const first of start.rays) {
      if (skips(...inFull(start))) break;
      for (const second of onward(first)) {
        for (const third of onward(second)) {
          for (const fourth of onward(third)) {
            if (!graph.onward(fourth).includes(first)) continue;
            const sides = [first, second, third, fourth];
            const bows = [second, third, fourth, first].map(({ from, index }, i) =>
              bowOf(sides[i], from.rays[(index + 1) % 4], 1 << level),
            );
            yield { corners: sides.map(({ from }) => inFull(from)), bows, isLight: first.lightOnRight };
          }
        }
      }
    }
  }
}
