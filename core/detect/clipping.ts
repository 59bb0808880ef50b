import { WHITE, type GrayImage } from '../image/image.ts';
import type { CornerGrid } from '../targets/checkerboard.ts';

/** Light squares that saturate bleed into the dark ones. True when the middles of half of them do. */
export function isClipped({ width, data }: GrayImage, { corners }: CornerGrid): boolean {
  const byPlace = new Map(corners.map(([column, row, u, v]) => [`${column},${row}`, [u, v]]));
  const middles = corners.flatMap(([column, row, u, v]) => {
    const opposite = byPlace.get(`${column + 1},${row + 1}`);
    return opposite ? data[Math.round((v + opposite[1]) / 2) * width + Math.round((u + opposite[0]) / 2)] : [];
  });
  return middles.filter((value) => value > 0.985 * WHITE).length > middles.length / 4;
}
