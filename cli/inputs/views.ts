// Turns a command's input, photos, a video or a points file, into views of a target.
import { InputError, naming, namingAsync } from '../../core/base/errors.ts';
import { POINTS_FILE_NAME } from '../../core/base/file-names.ts';
import { formatSize, type ImageSize } from '../../core/base/image/image.ts';
import type { CodedDetections } from '../../core/targets/coded-detections.ts';
import type { BoardSize } from '../../core/targets/common/lattice.ts';
import { sizeMismatch } from '../../core/targets/detections.ts';
import { isNamed } from '../../core/targets/registry.ts';
import { misfitAdvice, searchAdvice, targetName } from '../../core/targets/target.ts';
import { formatSplit } from '../../core/vision/frame-split/split.ts';
import { checkOneCamera } from '../../core/workflows/joined-frames.ts';
import type { Observations } from '../../core/workflows/observations.ts';
import type { InputFlags } from '../terminal/flags.ts';
import { UsageError } from '../terminal/output.ts';
import { resolveInput } from './photos.ts';

export interface LoadedViews extends Omit<Observations, 'imageSize'> {
  /** How errors refer to the input. */
  label: string;
  /** A points file may not tell. */
  imageSize: ImageSize | null;
  board: BoardSize | null;
  coded: CodedDetections | null;
  warnings: string[];
}

export const ASK_FOR_SQUARE = 'Give --square MM';

export async function loadViews(inputs: string[], flags: InputFlags, { withRims = false } = {}): Promise<LoadedViews> {
  const { single, photos, label, warnings } = await resolveInput(inputs);
  if (single && POINTS_FILE_NAME.test(single)) return (await import('./points.ts')).loadPoints(single, flags);
  const searched = single
    ? await namingAsync(single, async () => (await import('./search-video.ts')).searchVideo(single, flags, withRims))
    : await (await import('./search-photos.ts')).searchPhotos(photos, flags, withRims);
  if (flags.imageSize && sizeMismatch(searched.imageSize, flags.imageSize, ''))
    searched.warnings.push(`--image-size is ignored: the photos are ${formatSize(searched.imageSize)}.`);
  return { ...searched, label, warnings: [...warnings, ...searched.warnings] };
}

/** Makes sure that there is something to solve. `knownSize` is that of a camera which the views are said to be from. */
export function requireViews(loaded: LoadedViews, knownSize?: ImageSize): Observations {
  const { label, entries = [], views, recognized, frameSplit, warnings } = loaded;
  const target = recognized && !isNamed(loaded.target) ? null : loaded.target;
  const imageSize = loaded.imageSize ?? knownSize;
  if (!imageSize)
    throw new UsageError(`${label}: A points file needs --image-size WxH, such as --image-size 1280x960.`);
  if (frameSplit) {
    const advice = `Calibrate them with "boresight rig --split ${formatSplit(frameSplit)}". If they are one camera's after all, add --one-camera.`;
    naming(label, () => checkOneCamera(loaded, advice));
  }
  if (views.length > 0) return { ...loaded, imageSize };
  const misfit = target && entries.find(({ reason }) => reason === misfitAdvice(target))?.reason;
  const advice = [...warnings.slice(0, 3), misfit ?? searchAdvice(target), '"boresight detect" reports on each photo.'];
  throw new InputError(`${label}: No usable ${target ? targetName(target) : 'target'} was found. ${advice.join(' ')}`);
}
