// What the photos' EXIF says of the focal length. It is a witness: makers round it, and it ignores focus and cropping.
import { median } from '../../base/math/statistics.ts';
import { formatMm } from '../../base/text.ts';
import type { StatedLens } from '../../vision/features/tracks.ts';
import { focalPxOf } from '../../vision/multiview/scene.ts';
import { adjustCamera } from './fit-camera.ts';
import type { Solution } from './solve.ts';

export interface ExifWitness {
  focalMm: number | null;
  /** Null unless the sensor's size, or the focal length for 35 mm film, is stated too. */
  focalPx: number | null;
  pixelSizeUm: number | null;
  /** The least and the greatest, where the photos differ. */
  rangeMm: [number, number] | null;
}

/** As a fraction, how far EXIF usually lies from a calibrated focal length. */
const EXIF_ERROR = 0.04;
/** In standard errors of the difference. Beyond this one of the two is wrong, and EXIF settles nothing. */
const AGREEMENT_SIGMAS = 3;

/** Null when no photo states a focal length. */
export function witnessOf(lenses: readonly (StatedLens | null)[]): ExifWitness | null {
  const [mm, px, um] = (['focalMm', 'focalPx', 'pixelSizeUm'] as const).map((field) =>
    lenses.flatMap((lens) => lens?.[field] ?? []),
  );
  if (mm.length + px.length === 0) return null;
  const [least, most] = [Math.min(...mm), Math.max(...mm)];
  const typical = (values: number[]): number | null => (values.length > 0 ? median(values) : null);
  return {
    focalMm: typical(mm),
    focalPx: typical(px),
    pixelSizeUm: typical(um),
    rangeMm: most > least ? [least, most] : null,
  };
}

function agrees({ focal }: Solution, focalPx: number): boolean {
  return Math.abs(focal.px - focalPx) < AGREEMENT_SIGMAS * Math.hypot(focal.standardErrorPx, EXIF_ERROR * focalPx);
}

/** Null unless EXIF is about as sure as the views are, and does not contradict them. */
export function withExifFocal<Solved extends Solution>(solution: Solved, witness: ExifWitness | null): Solved | null {
  const { focal, scene, whole, precise, assumptions, task } = solution;
  const focalPx = witness?.rangeMm ? null : witness?.focalPx;
  if (!focalPx || whole || !precise || task.zoom || !agrees(solution, focalPx)) return null;
  if (focal.standardErrorPx < (EXIF_ERROR / 2) * focal.px) return null;
  const mean = (focalPx * scene.parameters[0]) / focalPxOf(scene);
  const camera = adjustCamera(solution, assumptions, task, { fx: { mean, sigma: EXIF_ERROR * mean } });
  return { ...solution, ...camera, focal: camera.focals[0] };
}

export function exifWarnings(witness: ExifWitness | null, solution: Solution | null): string[] {
  if (witness?.rangeMm) {
    const [least, most] = witness.rangeMm.map(formatMm);
    return [`The photos' EXIF gives focal lengths from ${least} to ${most} mm. Use only photos of one zoom setting.`];
  }
  return witness?.focalPx && solution && !agrees(solution, witness.focalPx)
    ? [
        `The photos' EXIF gives a focal length of ${Math.round(witness.focalPx)} px, which is far from this one. ` +
          'That is usual only for cropped photos, or a lens with a converter.',
      ]
    : [];
}
