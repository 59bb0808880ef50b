// Renders the two sets of photos of docs/tutorial.md, into good/ and bad/ in the folder given.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { rgbaFromGray } from '../core/base/image/image.ts';
import { Random } from '../core/base/math/random.ts';
import { SIMULATED_BOARD, SIMULATED_CAMERAS } from '../core/simulate/cameras.ts';
import { BoardRenderer } from '../core/simulate/render.ts';
import { randomPoses } from '../core/simulate/views.ts';
import { placeBoard } from '../core/targets/placement.ts';
import { encodePng } from '../electron/images/encode.ts';

const { pinhole } = SIMULATED_CAMERAS;
const renderer = new BoardRenderer(pinhole);
const farAndSquareOn = (i) =>
  placeBoard(SIMULATED_BOARD, {
    offAxisRad: 0.1,
    azimuthRad: i,
    distanceMm: 900 + 20 * i,
    tiltRad: 0.15,
    tiltAzimuthRad: 2 * i,
    rollRad: 0.1 * i,
  });
const SETS = {
  good: randomPoses(pinhole, SIMULATED_BOARD, 15, new Random(7)),
  bad: Array.from({ length: 8 }, (_, i) => farAndSquareOn(i)),
};

for (const [name, poses] of Object.entries(SETS)) {
  const folder = join(process.argv.at(-1), name);
  mkdirSync(folder, { recursive: true });
  poses.forEach((pose, seed) =>
    writeFileSync(
      join(folder, `${seed + 1}.png`),
      encodePng(rgbaFromGray(renderer.render(SIMULATED_BOARD, pose, { seed }))),
    ),
  );
}
