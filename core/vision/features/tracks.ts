import { distancePx, type Vec2 } from '../../base/geometry/vector.ts';
import type { ImageSize } from '../../base/image/image.ts';
import { quantile } from '../../base/math/statistics.ts';

export interface Observation {
  view: number;
  pixel: Vec2;
}

/** One point of the scene, in each view that shows it. The views ascend, and none comes twice. */
export type Track = Observation[];

export type Color = [red: number, green: number, blue: number];

/** What a photo's EXIF says of its lens. */
export interface StatedLens {
  focalMm: number | null;
  focalPx: number | null;
  pixelSizeUm: number | null;
}

export interface TrackSet {
  viewNames: string[];
  imageSize: ImageSize;
  tracks: Track[];
  /** For each track, where the pictures are known. */
  colors?: Color[];
}

/** The points of one view. Points of different views that share a name are one point of the scene. */
export interface TrackedView {
  name: string;
  pointNames: string[];
  /** u, v for each point. */
  pixels: Float64Array;
  /** Red, green and blue for each point. */
  colors?: Uint8Array;
}

export function colorAt(colors: Uint8Array, index: number): Color {
  return [colors[3 * index], colors[3 * index + 1], colors[3 * index + 2]];
}

export function tracksOfViews(views: readonly TrackedView[], imageSize: ImageSize): TrackSet {
  const byName = new Map<string, { track: Track; color: Color | undefined }>();
  views.forEach(({ pointNames, pixels, colors }, view) =>
    pointNames.forEach((name, i) => {
      const entry = byName.get(name) ?? { track: [], color: colors && colorAt(colors, i) };
      entry.track.push({ view, pixel: [pixels[2 * i], pixels[2 * i + 1]] });
      byName.set(name, entry);
    }),
  );
  const shared = [...byName.values()].filter(({ track }) => track.length > 1);
  const colors = shared.flatMap(({ color }) => (color ? [color] : []));
  return {
    viewNames: views.map(({ name }) => name),
    imageSize,
    tracks: shared.map(({ track }) => track),
    colors: colors.length === shared.length ? colors : undefined,
  };
}

export function viewsOfTracks({ viewNames, tracks }: TrackSet): TrackedView[] {
  const views = viewNames.map((name) => ({ name, pointNames: new Array<string>(), pixels: new Array<number>() }));
  tracks.forEach((track, index) => {
    for (const { view, pixel } of track) {
      views[view].pointNames.push(String(index));
      views[view].pixels.push(...pixel);
    }
  });
  return views.map((view) => ({ ...view, pixels: Float64Array.from(view.pixels) }));
}

/** A point that moves less than this has only been jostled by noise. */
export const STATIC_PX = 2;
/** The scene counts as moving where it goes this many times further. */
const MOVING_FACTOR = 4;

/** Drops what rides with the camera: a rim, a mirror's bracket, the camera's reflection, dust, a date stamp. */
export function withoutStatic(set: TrackSet): TrackSet {
  const travelsPx = set.tracks.map((track) => Math.max(...track.map(({ pixel }) => distancePx(pixel, track[0].pixel))));
  const byView = set.viewNames.map((): number[] => []);
  set.tracks.forEach((track, i) => track.forEach(({ view }) => byView[view].push(travelsPx[i])));
  const moving = byView.map((travels) => quantile(travels, 0.75) > MOVING_FACTOR * STATIC_PX);
  const moves = (_: unknown, i: number): boolean =>
    travelsPx[i] > STATIC_PX || !set.tracks[i].some(({ view }) => moving[view]);
  return { ...set, tracks: set.tracks.filter(moves), colors: set.colors?.filter(moves) };
}
