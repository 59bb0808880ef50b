// The worker task that cuts a frame into its cameras' pictures.
import type { FrameSplit } from '../../core/vision/frame-split/split.ts';
import { decodeAnyPhoto } from '../images/decode.ts';
import { pixelSizeUmOf } from '../images/exif.ts';
import { encodeParts, type EncodedPart } from '../images/frame-parts.ts';

export const splitTasks = {
  /** The parts have no EXIF, so the size of a pixel comes beside them. */
  async splitFrame({
    bytes,
    split,
  }: {
    bytes: Uint8Array;
    split: FrameSplit;
  }): Promise<{ parts: EncodedPart[]; pixelSizeUm: number | null }> {
    const frame = await decodeAnyPhoto(bytes);
    return { parts: encodeParts(frame, split), pixelSizeUm: pixelSizeUmOf(bytes, frame.width) };
  },
};
