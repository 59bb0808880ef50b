import type { RgbaImage } from '../../core/base/image/image.ts';

/** Reads the pixels of one video frame after another. */
export class FrameCanvas {
  /** It holds the frame last read. */
  readonly source = new OffscreenCanvas(1, 1);

  read(frame: CanvasImageSource, width: number, height: number): RgbaImage {
    const canvas = this.source;
    if (canvas.width !== width || canvas.height !== height) [canvas.width, canvas.height] = [width, height];
    const context = canvas.getContext('2d', { willReadFrequently: true });
    if (!context) throw new Error('The picture is too large. Choose a lower resolution.');
    context.drawImage(frame, 0, 0, width, height);
    return { width, height, data: new Uint8Array(context.getImageData(0, 0, width, height).data.buffer) };
  }
}
