import { compose } from '../../core/base/geometry/pose.ts';
import { Random } from '../../core/base/math/random.ts';
import { SIMULATED_BOARD } from '../../core/simulate/cameras.ts';
import { BoardRenderer } from '../../core/simulate/render.ts';
import { rigPoses } from '../../core/simulate/rigs.ts';

/** Pictures of one size and kind, laid out in rows of `across`. `key` names their array of samples. */
export function joinPictures(pictures, across, key = 'data') {
  const [{ width, height, [key]: first }] = pictures;
  const rowLength = first.length / height;
  const joined = new first.constructor(first.length * pictures.length);
  pictures.forEach((picture, i) => {
    for (let row = 0; row < height; row++) {
      const to = ((Math.floor(i / across) * height + row) * across + (i % across)) * rowLength;
      joined.set(picture[key].subarray(row * rowLength, (row + 1) * rowLength), to);
    }
  });
  return { ...pictures[0], width: width * across, height: (height * pictures.length) / across, [key]: joined };
}

/** What a rig would give if it put all its cameras' pictures of a board into one frame. */
export function renderJoinedFrames(cameras, count, across) {
  const renderers = cameras.map((camera) => new BoardRenderer(camera));
  return rigPoses(cameras, SIMULATED_BOARD, count, new Random(2)).map((pose, seed) =>
    joinPictures(
      cameras.map(({ cameraFromRig }, i) =>
        renderers[i].render(SIMULATED_BOARD, compose(cameraFromRig, pose), { seed }),
      ),
      across,
    ),
  );
}
