import type { Photo } from '../../../core/base/image/photo.ts';

/**
 * Memory for a live source's frames, used over and over. Fresh memory for each would keep the garbage collector busier than
 * the detector. It is shared, so a worker reads a frame in place.
 */
export class FrameRing {
  private buffers: Uint8Array[] = [];

  /** Room for a frame, apart from those still `inUse`. */
  roomFor(byteLength: number, inUse: readonly (Photo | null)[]): Uint8Array {
    this.buffers = this.buffers.filter(({ length }) => length === byteLength);
    const free = this.buffers.find((buffer) => !inUse.some((frame) => frame?.samples === buffer));
    if (free) return free;
    const added = new Uint8Array(new SharedArrayBuffer(byteLength));
    this.buffers.push(added);
    return added;
  }
}

/** For a frame that is kept, or is sent to a worker without waiting for the answer. */
export function copyOfFrame(frame: Photo): Photo {
  return { ...frame, samples: frame.samples.slice() };
}
