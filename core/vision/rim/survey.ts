// What a sweep's pictures show of the camera itself: an image circle, and whether it is a mirror's.
import { distancePx, type Vec2 } from '../../base/geometry/vector.ts';
import { imageCenter, type GrayImage, type ImageSize } from '../../base/image/image.ts';
import { dotProduct, median, sum } from '../../base/math/statistics.ts';
import { meanRadius, type Ellipse } from './ellipse.ts';
import { chooseRims, findSharedRings } from './find-rim.ts';
import { reducePicture } from './reduced-picture.ts';
import { type Ring } from './rings.ts';

export interface PhotoSurvey {
  rings: Ring[];
  /** The mean brightness of each cell of a coarse grid, row by row. */
  cells: Float32Array;
}

export interface PictureFacts {
  /** The image circle. */
  rim: Ellipse | null;
  /** The middle of the picture stays the same while the rest changes, as a camera's own reflection does. */
  blindCenter: boolean;
}

const CELLS_ACROSS = 64;
/** A ring is the camera's own when this fraction of the photos have it within so much of its radius. An arch moves. */
const SAME_RING = { photos: 0.5, radii: 0.03 };
/** As fractions of the rim's radius. Even a small camera hides this much of its mirror, and the scene fills the band. */
const MIDDLE_RADIUS = 0.1;
const BAND_RADII = [0.4, 0.8];
/** Of the band's change from photo to photo. A middle that changes by less is blind. */
const STILL_FRACTION = 0.15;

export function surveyPhoto(image: GrayImage): PhotoSurvey {
  const reduced = reducePicture(image);
  const { width, height, data } = reduced;
  const [sums, counts] = [0, 1].map(() => new Float32Array(CELLS_ACROSS ** 2));
  for (let y = 0; y < height; y++) {
    const row = Math.floor((y * CELLS_ACROSS) / height) * CELLS_ACROSS;
    for (let x = 0; x < width; x++) {
      const cell = row + Math.floor((x * CELLS_ACROSS) / width);
      sums[cell] += data[y * width + x];
      counts[cell]++;
    }
  }
  return { rings: findSharedRings([reduced]), cells: sums.map((total, cell) => total / counts[cell] || 0) };
}

/** The RMS change from each photo to the next, over the cells that lie between two distances from a centre. */
function changeBetween(
  surveys: readonly PhotoSurvey[],
  imageSize: ImageSize,
  center: Vec2,
  [from, to]: number[],
): number {
  const cells = [...surveys[0].cells.keys()].filter((cell) => {
    const pixel = [cell % CELLS_ACROSS, Math.floor(cell / CELLS_ACROSS)].map(
      (index, axis) => ((index + 0.5) * imageSize[axis]) / CELLS_ACROSS,
    );
    const radiusPx = distancePx(pixel as Vec2, center);
    return radiusPx >= from && radiusPx < to;
  });
  return median(
    surveys.slice(1).map((survey, i) => {
      const changes = cells.map((cell) => survey.cells[cell] - surveys[i].cells[cell]);
      return Math.sqrt(dotProduct(changes, changes) / cells.length);
    }),
  );
}

/** Of two photos or more. */
export function factsOfSurveys(surveys: readonly PhotoSurvey[], imageSize: ImageSize): PictureFacts {
  const alike = (a: Ring, b: Ring): boolean =>
    distancePx(a.center, b.center) + Math.abs(meanRadius(a) - meanRadius(b)) < SAME_RING.radii * meanRadius(a);
  const steady = surveys
    .flatMap(({ rings }) => rings)
    .filter(
      (ring) =>
        sum(surveys.map(({ rings }) => Number(rings.some((other) => alike(ring, other))))) >
        SAME_RING.photos * surveys.length,
    );
  const { outer: rim, inner } = chooseRims(steady, Math.min(...imageSize), []);
  const [center, radiusPx] = rim ? [rim.center, meanRadius(rim)] : [imageCenter(imageSize), Math.min(...imageSize) / 2];
  const [middle, band] = [[0, MIDDLE_RADIUS], BAND_RADII].map((radii) =>
    changeBetween(
      surveys,
      imageSize,
      center,
      radii.map((fraction) => fraction * radiusPx),
    ),
  );
  return { rim, blindCenter: inner !== null || middle < STILL_FRACTION * band };
}
