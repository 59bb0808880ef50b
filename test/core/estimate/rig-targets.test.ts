import { expect, test } from 'vitest';
import { compose } from '../../../core/base/geometry/pose.ts';
import { Random } from '../../../core/base/math/random.ts';
import { SIMULATED_CAMERAS } from '../../../core/simulate/cameras.ts';
import { BoardRenderer } from '../../../core/simulate/render.ts';
import { mount, rigPoses, SIMULATED_RIGS } from '../../../core/simulate/rigs.ts';
import { cornerCounts, parseTarget } from '../../../core/targets/target.ts';
import { detectTarget } from '../../../core/workflows/detect-target.ts';
import { calibrateExtrinsics } from '../../../core/workflows/extrinsics.ts';
import { poseErrors, simulateRig } from '../../support/rig.ts';

const { stereo } = SIMULATED_RIGS;
/** One camera is upside down, so that the two number a symmetric grid from opposite ends. */
const pair = [stereo[0], mount('right', SIMULATED_CAMERAS.pinhole, [70, 0, 0], -2, [0, 0, 175])];
const renderer = new BoardRenderer(SIMULATED_CAMERAS.pinhole);

test.each(['acircles:4x11', 'circles:7x7'])('a pair is calibrated from %s, which is recognised', async (text) => {
  const target = parseTarget(text);
  const board = { target, size: cornerCounts(target), squareMm: 25 };
  const poses = rigPoses(pair, board, 6, new Random(1));
  const cameras = [];
  for (const { name, cameraFromRig } of pair) {
    const photos = poses.map((pose, seed) => {
      const { data, ...size } = renderer.render(board, compose(cameraFromRig, pose), { seed });
      return { name: `${seed}.png`, read: () => ({ ...size, channels: 1, samples: data, fullScale: 65535 }) };
    });
    cameras.push({ name, ...(await detectTarget(photos, { squareMm: 25, withRims: false })) });
  }
  const rig = calibrateExtrinsics(cameras);
  expect(rig.baselines[0].sharedFrames).toBe(6);
  expect(poseErrors(rig, pair).mm).toBeLessThan(0.5);
  expect(poseErrors(rig, pair).deg).toBeLessThan(0.1);
});

test.each([
  ['9x6', 'circles:9x6'],
  ['charuco:7x5:4X4_250', 'charuco:7x4:4X4_250'],
  ['aprilgrid:6x6', 'aprilgrid:6x5'],
])('cameras that recognise %s and %s are not joined', (...texts) => {
  const cameras = simulateRig(stereo, { frames: 4 }).map((input, i) => ({ ...input, target: parseTarget(texts[i]) }));
  expect(() => calibrateExtrinsics(cameras)).toThrow(
    new RegExp(`^left shows .*${texts[0]}.*, but right shows .*${texts[1]}.*If they see one target`),
  );
});
