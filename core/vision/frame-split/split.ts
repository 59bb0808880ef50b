// How a frame that holds several cameras is cut into their pictures.
import { InputError } from '../../base/errors.ts';
import { formatSize } from '../../base/image/image.ts';
import type { Photo } from '../../base/image/photo.ts';

/** How many cameras a frame holds. They are counted row by row, from the top left. */
export type FrameSplit = [across: number, down: number];

/** No target can be found in a smaller picture. */
const MIN_PART_PX = 32;

/** As `--split` takes it. */
export function formatSplit([across, down]: FrameSplit): string {
  return `${across}x${down}`;
}

/** Such as "2 cameras side by side". */
export function describeSplit([across, down]: FrameSplit): string {
  const layout = down === 1 ? 'side by side' : across === 1 ? 'one above another' : `in ${down} rows`;
  return `${across * down} cameras ${layout}`;
}

/** A name for each camera, after its place in the frame where that is short. */
export function partNames([across, down]: FrameSplit): string[] {
  if (across > 2 || down > 2) return Array.from({ length: across * down }, (_, part) => `cam${part}`);
  const [columns, rows] = [across > 1 ? ['left', 'right'] : [''], down > 1 ? ['top', 'bottom'] : ['']];
  return rows.flatMap((row) => columns.map((column) => [row, column].filter(Boolean).join('-')));
}

/** One camera's picture, with its samples as they are. Pixels that do not divide evenly are lost between the parts. */
export function partOfFrame(frame: Photo, [across, down]: FrameSplit, part: number): Photo {
  const { channels, samples } = frame;
  const [width, height] = [Math.floor(frame.width / across), Math.floor(frame.height / down)];
  if (Math.min(width, height) < MIN_PART_PX)
    throw new InputError(
      `At ${formatSize([frame.width, frame.height])}, it is too small to hold ${describeSplit([across, down])}.`,
    );
  const left = Math.round(((part % across) * frame.width) / across);
  const top = Math.round((Math.floor(part / across) * frame.height) / down);
  const own = samples.slice(0, width * height * channels);
  for (let row = 0; row < height; row++) {
    const from = ((top + row) * frame.width + left) * channels;
    own.set(samples.subarray(from, from + width * channels), row * width * channels);
  }
  return { ...frame, width, height, samples: own };
}
