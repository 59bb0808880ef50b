import { describe, expect, test } from 'vitest';
import { poseOfCenter } from '../../../core/base/geometry/pose.ts';
import { createGray, rgbaFromGray } from '../../../core/base/image/image.ts';
import { grayOf } from '../../../core/base/image/photo.ts';
import { Random } from '../../../core/base/math/random.ts';
import { SIMULATED_BOARD, SIMULATED_CAMERAS } from '../../../core/simulate/cameras.ts';
import { BoardRenderer } from '../../../core/simulate/render.ts';
import { SceneryRenderer } from '../../../core/simulate/scenery.ts';
import { NORMAL_EXPOSURE } from '../../../core/simulate/sensor.ts';
import { randomPoses } from '../../../core/simulate/views.ts';
import { frameSplitEvidence } from '../../../core/vision/frame-split/evidence.ts';
import { noticeFrameSplit } from '../../../core/vision/frame-split/notice.ts';
import { partNames, partOfFrame } from '../../../core/vision/frame-split/split.ts';
import { splitPhotos } from '../../../core/workflows/split-photos.ts';
import { decodePhoto } from '../../../electron/images/decode.ts';
import { encodeJpeg } from '../../../electron/images/encode.ts';
import { encodeParts } from '../../../electron/images/frame-parts.ts';
import { joinPictures } from '../../support/frames.ts';

const halved = ({ imageSize, parameters: { fx, fy, cx, cy, ...rest }, ...camera }) => ({
  ...camera,
  imageSize: imageSize.map((side) => side / 2),
  parameters: { fx: fx / 2, fy: fy / 2, cx: cx / 2, cy: cy / 2, ...rest },
});

function boardPhotos(kind) {
  const camera = halved(SIMULATED_CAMERAS[kind]);
  const renderer = new BoardRenderer(camera);
  return randomPoses(camera, SIMULATED_BOARD, 4, new Random(3)).map((pose, seed) =>
    renderer.render(SIMULATED_BOARD, pose, { seed }),
  );
}

const scenery = new SceneryRenderer(halved(SIMULATED_CAMERAS.pinhole));
const scenePhotos = (xMm) =>
  [0, 1.3, 2.9, 4.4].map((yawRad, seed) => {
    const { data, ...size } = scenery.render(poseOfCenter([xMm, 0, 0], [0.1, yawRad, 0]), { ...NORMAL_EXPOSURE, seed });
    return grayOf({ ...size, channels: 4, samples: data, fullScale: 255 });
  });
const [left, right] = [scenePhotos(0), scenePhotos(100)];
const boards = { pinhole: boardPhotos('pinhole'), fisheye: boardPhotos('fisheye'), mirror: boardPhotos('mirror') };

const later = (photos) => [...photos.slice(1), photos[0]];
const framesOf = (across, ...cameras) =>
  cameras[0].map((_, i) =>
    joinPictures(
      cameras.map((own) => own[i]),
      across,
    ),
  );
const asJpeg = (image) => grayOf(decodePhoto(encodeJpeg(rgbaFromGray(image))));
const noticed = (frames) => noticeFrameSplit(frames.map(asJpeg).map(frameSplitEvidence));

describe('noticing several cameras in a frame', () => {
  test.each([
    ['side-by-side stereo', [2, 1], [left, right]],
    ['stacked stereo', [1, 2], [left, right]],
    ['cameras that look different ways', [2, 1], [left, later(left)]],
    ['two by two', [2, 2], [left, right, later(left), later(right)]],
    ['four in a row', [4, 1], [left, right, later(left), later(right)]],
    ['two image circles', [2, 1], [boards.fisheye, later(boards.fisheye)]],
    ['four image circles', [2, 2], [boards.fisheye, later(boards.fisheye), later(boards.fisheye), boards.fisheye]],
  ])('%s', (_, split, cameras) => {
    expect(noticed(framesOf(split[0], ...cameras))).toEqual(split);
  });

  test.each(Object.entries({ ...boards, scene: left }))('one camera is one: %s', (_, photos) => {
    expect(noticed(photos)).toBeNull();
    for (const photo of photos) expect(noticed([photo])).toBeNull();
  });

  test('a sensor whose halves differ in gain is one camera', () => {
    const tapped = ({ width, height, data }) => ({
      width,
      height,
      data: data.map((value, i) => (i % width < width / 2 ? 0.85 * value : value)),
    });
    expect(noticed(left.map(tapped))).toBeNull();
  });

  test('blank and tiny pictures give plain numbers, and no split', () => {
    const evidence = [createGray(1, 1), createGray(3, 200), createGray(640, 480)].map(frameSplitEvidence);
    expect(JSON.parse(JSON.stringify(evidence))).toEqual(evidence);
    expect([noticeFrameSplit(evidence), noticeFrameSplit([])]).toEqual([null, null]);
  });
});

describe('cutting a frame', () => {
  const parts = [1, 2, 3, 4].map((seed) => {
    const random = new Random(seed);
    const samples = Uint16Array.from({ length: 40 * 33 * 3 }, () => random.index(4096));
    return { width: 40, height: 33, channels: 3, samples, fullScale: 4095 };
  });

  test('gives back each picture, row by row', () => {
    const frame = joinPictures(parts, 2, 'samples');
    expect(parts.map((_, part) => partOfFrame(frame, [2, 2], part))).toEqual(parts);
    expect(partNames([2, 2])).toEqual(['top-left', 'top-right', 'bottom-left', 'bottom-right']);
  });

  test.each([1, 3])('keeps sixteen bits in the files of the parts, with %i channels', (channels) => {
    const deep = parts.slice(0, 2).map(({ width, height }, part) => {
      const own = new Uint16Array(width * height * channels).map((_, i, all) => part + (65000 * i) / all.length);
      return { width, height, channels, samples: own, fullScale: 65535 };
    });
    const files = encodeParts(joinPictures(deep, 1, 'samples'), [1, 2]);
    expect(files.map(({ bytes }) => decodePhoto(bytes))).toEqual(deep);
  });

  test('the library gives each camera its photos', async () => {
    const cameras = splitPhotos([{ name: 'a.png', read: () => joinPictures(parts.slice(0, 2), 2, 'samples') }], [2, 1]);
    expect(cameras).toMatchObject([{ name: 'left', photos: [{ name: 'a.png' }] }, { name: 'right' }]);
    expect(await cameras[1].photos[0].read()).toEqual(parts[1]);
  });

  test('refuses a frame that is too small', () => {
    expect(() => partOfFrame(parts[0], [2, 1], 0)).toThrow('too small to hold 2 cameras side by side');
  });
});
