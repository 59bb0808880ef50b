// What the workflows that use a target start from.
import { InputError } from '../base/errors.ts';
import type { ImageSize } from '../base/image/image.ts';
import type { CodedDetections } from '../targets/coded-detections.ts';
import type { BoardSize } from '../targets/common/lattice.ts';
import {
  commonPixelSizeUm,
  otherViewsOf,
  reconcileDetections,
  viewsOfDetections,
  type Detection,
} from '../targets/detections.ts';
import { cellSidesOf, type CellSize } from '../targets/grid.ts';
import type { Target } from '../targets/registry.ts';
import { isBoardOf } from '../targets/several-boards.ts';
import { pixelsOf, type TargetView } from '../targets/view.ts';
import type { SplitEvidence } from '../vision/frame-split/evidence.ts';
import type { FrameSplit } from '../vision/frame-split/split.ts';
import { chooseRims, RIM_PHOTOS, type Rims } from '../vision/rim/find-rim.ts';
import { type Ring } from '../vision/rim/rings.ts';
import { frameSplitOf } from './joined-frames.ts';

export interface Entry {
  name: string;
  /** Why it gave no view. */
  reason: string | null;
  /** The file itself is at fault, and not merely without a target. */
  skipped?: boolean;
}

export interface PhotoDetection extends Detection {
  /** How errors refer to the photo, where that is not by its name. */
  path?: string;
  /** The detector's time, from a runner that takes it. */
  ms?: number;
  /** Whether it looks like the pictures of several cameras, joined. */
  split?: SplitEvidence;
}

/** What one camera saw of a target. Points from a file need only the first two fields. */
export interface Observations extends CellSize {
  /** One for each photo that shows the target. */
  views: TargetView[];
  /** Of the further checkerboards in photos that show several. */
  otherViews?: TargetView[];
  imageSize: ImageSize;
  /** Every photo, with a view or not. By default, the views. */
  entries?: Entry[];
  /** In inner corners, for a coded target too, or in circles. */
  board?: BoardSize | null;
  coded?: CodedDetections | null;
  /** The one given or recognised, as far as the photos bear it out. */
  target?: Target | null;
  /** None was given. */
  recognized?: boolean;
  /** The photos show checkerboards of several sizes, and `board` holds any of them. */
  mixedSizes?: boolean;
  /** Set when each photo holds several cameras. */
  frameSplit?: FrameSplit | null;
  /** Where all the photos state the same. */
  pixelSizeUm?: number | null;
  /** Null when they were not looked for. */
  rims?: Rims | null;
  /** Each photo's own finding, which a rig reads again once it knows the whole board. */
  detections?: PhotoDetection[];
  warnings?: string[];
}

export interface TargetOptions extends CellSize {
  /** Without one, it is recognised in the photos. */
  target?: Target | null;
  /** The photos are one camera's, even if they look like those of several, joined. */
  oneCamera?: boolean;
}

export function entriesOf({ views, entries }: Pick<Observations, 'views' | 'entries'>): Entry[] {
  return entries ?? views.map(({ name }) => ({ name, reason: null }));
}

/** With each board of a photo as a view and an entry of its own, after the photo's first. */
export function withEveryBoard<Camera extends Pick<Observations, 'views' | 'otherViews' | 'entries'>>(
  camera: Camera,
): Camera {
  const { views, otherViews = [] } = camera;
  const othersOf = ({ name }: { name: string }): TargetView[] =>
    otherViews.filter((other) => isBoardOf(other.name, name));
  return {
    ...camera,
    views: views.flatMap((view) => [view, ...othersOf(view)]),
    otherViews: [],
    entries: entriesOf(camera).flatMap((entry) => [entry, ...entriesOf({ views: othersOf(entry) })]),
  };
}

/**
 * Settles the sizes of the board and the sensor from all the photos, and numbers each photo's corners on that board.
 */
export function observationsOf(
  detections: PhotoDetection[],
  { target = null, squareMm = null, squareHeightMm = null, oneCamera }: TargetOptions,
): Required<Observations> {
  if (detections.length === 0) throw new InputError('There are no photos.');
  const reconciled = reconcileDetections(detections, target, squareMm);
  const { board, coded, imageSize, warnings } = reconciled;
  if (!imageSize) {
    const [{ name, path = name, error }] = detections;
    throw new InputError(`${path}: ${error}${detections.length > 1 ? ' No other photo could be read either.' : ''}`);
  }
  const entries = reconciled.photos.map(({ name, reason, skipped }) => ({ name, reason, skipped }));
  const cellSides = cellSidesOf({ squareMm, squareHeightMm });
  return {
    views: viewsOfDetections(reconciled, cellSides),
    otherViews: reconciled.photos.flatMap((photo) => (board ? otherViewsOf(photo, board, cellSides) : [])),
    imageSize,
    entries,
    board,
    coded,
    target: reconciled.target,
    recognized: !target && reconciled.target !== null,
    mixedSizes: reconciled.mixedSizes ?? false,
    frameSplit: oneCamera ? null : frameSplitOf(detections),
    squareMm,
    squareHeightMm,
    pixelSizeUm: commonPixelSizeUm(detections),
    rims: null,
    detections,
    warnings,
  };
}

/** The rims in the first few photos that are not skipped. Null when there is none to look at. */
export async function findRims<Source extends { name: string }>(
  photos: readonly Source[],
  { views, imageSize, entries = [] }: Observations,
  ringsIn: (photos: Source[]) => Promise<Ring[]>,
): Promise<Rims | null> {
  const usable = new Set(entries.flatMap(({ name, skipped }) => (skipped ? [] : name)));
  const searched = photos.filter(({ name }) => usable.has(name)).slice(0, RIM_PHOTOS);
  if (searched.length === 0) return null;
  return chooseRims(await ringsIn(searched), Math.min(...imageSize), views.flatMap(pixelsOf));
}
