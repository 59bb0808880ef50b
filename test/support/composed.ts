// Photos that show several targets at once.
import { rgbaFromGray, WHITE } from '../../core/base/image/image.ts';
import { SIMULATED_CAMERAS } from '../../core/simulate/cameras.ts';
import { BoardRenderer } from '../../core/simulate/render.ts';
import { placeBoard } from '../../core/targets/placement.ts';
import { markersOf, parseTarget } from '../../core/targets/target.ts';
import { encodePng } from '../../electron/images/encode.ts';
import { boardOf, printOf } from './coded.ts';

const renderer = new BoardRenderer(SIMULATED_CAMERAS.pinhole);

/** Each entry is a target as `--board` gives it, and how its placement differs from the middle of the picture. */
export async function photoOf(...entries) {
  const usual = { offAxisRad: 0, azimuthRad: 0, distanceMm: 600, tiltRad: 0.4, tiltAzimuthRad: 1, rollRad: 0.1 };
  const empty = renderer.render(boardOf([3, 3]), null);
  const data = empty.data.slice();
  for (const [text, changes] of entries) {
    const board = boardOf(parseTarget(text));
    const print = markersOf(board.target) ? await printOf(board.target) : undefined;
    // The noise is the same in each rendering, so a pixel differs only where the board is.
    renderer.render(board, placeBoard(board, { ...usual, ...changes }), {}, print).data.forEach((value, i) => {
      if (value !== empty.data[i]) data[i] = value;
    });
  }
  return { ...empty, data };
}

export const pngOf = (gray) => encodePng(rgbaFromGray(gray));

export function sourcesOf(grays) {
  return grays.map(({ width, height, data }, i) => ({
    name: `${i}.png`,
    read: () => ({ width, height, channels: 1, samples: data, fullScale: WHITE }),
  }));
}

/** Eight boards of two sizes, tilted each its own way, all round one picture. */
export function calibrationRoom() {
  return photoOf(
    ...Array.from({ length: 8 }, (_, i) => [
      i % 2 ? '7x5' : '8x4',
      {
        offAxisRad: i % 2 ? 0.52 : i % 4 ? 0.3 : 0.36,
        azimuthRad: [0, 0.62, 1.57, 2.52, 3.14, 3.76, 4.71, 5.66][i],
        distanceMm: 1250,
        tiltRad: 0.6,
        tiltAzimuthRad: 2.4 * i,
      },
    ]),
  );
}

export function sideBySide({ width, height, data: left }, { data: right }) {
  const data = new Uint16Array(2 * width * height).map((_, i) => {
    const [x, y] = [i % (2 * width), Math.floor(i / (2 * width))];
    return (x < width ? left : right)[y * width + (x % width)];
  });
  return { width: 2 * width, height, data };
}
