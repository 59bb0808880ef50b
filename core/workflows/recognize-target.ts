// Settles what the detector is to look for, from a few photos of a set.
import { spreadIndices } from '../base/math/statistics.ts';
import type { Target } from '../targets/registry.ts';
import { markersOf } from '../targets/target.ts';
import { correctCoded, recognizeCoded } from '../vision/detect/coded/recognize-coded.ts';
import { likeliestTarget, type TargetSurvey } from '../vision/detect/recognize.ts';

/** How many photos are surveyed, in rounds. Each round's photos include those of the round before. */
const ROUNDS = [3, 9, 27];

/** Surveys the photos with these indices. Null for one that cannot be read. */
export type SurveyPhotos = (indices: number[]) => Promise<(TargetSurvey | null)[]>;

function showsOnlyCheckerboards(surveys: readonly TargetSurvey[]): boolean {
  return (
    surveys.every(({ circles, markers }) => !circles && markers.patches.length === 0) &&
    2 * surveys.filter(({ checkerboards }) => checkerboards.length > 0).length > surveys.length
  );
}

/**
 * With no target `stated`, recognises one; null then stands for a checkerboard. A stated target with markers is corrected
 * where the photos contradict it, and any other comes back as it is.
 */
export async function recognizeTarget(
  photoCount: number,
  stated: Target | null,
  survey: SurveyPhotos,
): Promise<Target | null> {
  if (stated && !markersOf(stated)) return stated;
  const [surveys, surveyed] = [[] as TargetSurvey[], new Set<number>()];
  let target = stated;
  for (const count of ROUNDS) {
    const indices = spreadIndices(photoCount, count).filter((index) => !surveyed.has(index));
    if (indices.length === 0) break;
    for (const index of indices) surveyed.add(index);
    surveys.push(...(await survey(indices)).filter((each) => each !== null));
    const markers = surveys.map((each) => each.markers);
    const coded = recognizeCoded(markers);
    target = stated ? correctCoded(stated, markers).target : likeliestTarget(surveys);
    if (stated ? target === stated && coded.length > 0 : showsOnlyCheckerboards(surveys)) break;
    if (count > ROUNDS[0] && (!markersOf(target) || coded.every(({ showsLastRow }) => showsLastRow))) break;
  }
  return target;
}
