// Hands a session's views to the workflows that use a target.
import { InputError } from '../../core/base/errors.ts';
import type { ImageSize } from '../../core/base/image/image.ts';
import { targetName } from '../../core/targets/target.ts';
import type { Ring } from '../../core/vision/rim/rings.ts';
import { findRims, type Observations } from '../../core/workflows/observations.ts';
import type { Settings } from '../store/settings.ts';
import type { SessionInputs, SessionView } from './inputs.ts';
import type { Lab } from './lab.ts';

export const ASK_FOR_SQUARE = 'Enter the side of a square in Set up';

export function noBoardYet({ board }: Settings): InputError {
  return new InputError(`No view shows a board yet. Add photos of the ${board ? targetName(board) : 'target'}.`);
}

/** `knownSize` is that of a camera which the views are said to be from. */
export function sessionObservations(inputs: SessionInputs, settings: Settings, knownSize?: ImageSize): Observations {
  const { usable: views, board, coded, target, mixedSizes, pixelSizeUm, frameSplit, warnings } = inputs;
  const imageSize = inputs.imageSize ?? knownSize;
  if (!imageSize && views.length === 0) throw noBoardYet(settings);
  if (!imageSize) throw new InputError('A points file does not hold the image size. Enter it in Set up.');
  const entries = inputs.views
    .filter(({ status }) => !['removed', 'waiting', 'earlier', 'tracked'].includes(status))
    .map(({ name, reason, status }) => ({ name, reason, skipped: status === 'skipped' }));
  const { squareMm, squareHeightMm } = settings;
  const otherViews = inputs.views.flatMap(({ otherBoards }) => otherBoards.map(({ points }) => points));
  return {
    views,
    otherViews,
    imageSize,
    entries,
    board,
    coded,
    target,
    mixedSizes,
    squareMm,
    squareHeightMm,
    pixelSizeUm,
    frameSplit,
    warnings,
  };
}

/** Live capture solves after each view, and would search the same photos for their rings each time. By the views' ids. */
const ringsByViews = new WeakMap<Lab, Map<string, Ring[]>>();

export async function withRims(
  lab: Lab,
  { views }: SessionInputs,
  observations: Observations,
  signal: AbortSignal,
): Promise<Observations> {
  const known = ringsByViews.get(lab) ?? new Map<string, Ring[]>();
  ringsByViews.set(lab, known);
  const search = async (photos: SessionView[]): Promise<Ring[]> => {
    const pictures = await lab.pool.each(photos, ({ id }) =>
      lab.pool.run('reducePicture', { bytes: lab.views.photo(id).bytes }, { signal }),
    );
    return lab.pool.run('findSharedRings', { pictures }, { signal });
  };
  const ringsIn = async (photos: SessionView[]): Promise<Ring[]> => {
    const key = photos.map(({ id }) => id).join();
    const rings = known.get(key) ?? (await search(photos));
    known.set(key, rings);
    return rings;
  };
  const photos = views.filter(({ photoSize }) => photoSize);
  return { ...observations, rims: await findRims(photos, observations, ringsIn) };
}

/** Whether the photos show a ring of picture round a blind centre, which is the mark of a mirror. */
export async function showsMirror(lab: Lab, sessionId: number, signal: AbortSignal): Promise<boolean> {
  const inputs = lab.inputs(sessionId);
  if (inputs.usable.length === 0 || !inputs.imageSize) return false;
  const observations = sessionObservations(inputs, lab.sessions.get(sessionId).settings);
  return Boolean((await withRims(lab, inputs, observations, signal)).rims?.inner);
}
