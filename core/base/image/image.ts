export type ImageSize = [width: number, height: number];

/** Brightness from 0 to `WHITE`, row by row. One array type for every bit depth keeps the pixel loops monomorphic. */
export interface GrayImage {
  width: number;
  height: number;
  data: Uint16Array;
}

/** Eight-bit red, green, blue and alpha, row by row. */
export interface RgbaImage {
  width: number;
  height: number;
  data: Uint8Array;
}

export const WHITE = 65535;

export function createGray(width: number, height: number): GrayImage {
  return { width, height, data: new Uint16Array(width * height) };
}

/** (0, 0) is the centre of the top-left pixel, so the middle of an image lies half a pixel short of half its size. */
export function imageCenter([width, height]: ImageSize): [x: number, y: number] {
  return [(width - 1) / 2, (height - 1) / 2];
}

/** Where a coordinate lies in a copy of its picture that is `factor` times as large. */
export function scaledPx(coordinatePx: number, factor: number): number {
  return (coordinatePx + 0.5) * factor - 0.5;
}

export function formatSize(size: readonly [number, number]): string {
  return `${size[0]}×${size[1]}`;
}

export function rgbaFromGray({ width, height, data: gray }: GrayImage): RgbaImage {
  const data = new Uint8Array(4 * gray.length).fill(255);
  for (let i = 0; i < gray.length; i++) data[4 * i] = data[4 * i + 1] = data[4 * i + 2] = gray[i] >> 8;
  return { width, height, data };
}
