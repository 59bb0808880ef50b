import { expect, test } from 'vitest';
import { grayOf } from '../../../core/base/image/photo.ts';
import { previewOf } from '../../../core/base/image/preview.ts';
import { buildPyramid } from '../../../core/base/image/pyramid.ts';
import { Random } from '../../../core/base/math/random.ts';
import { dotProduct, sum } from '../../../core/base/math/statistics.ts';
import { findBlobs } from '../../../core/vision/detect/circles/blobs.ts';
import { CornerFrame } from '../../../core/vision/detect/corners/corner-frame.ts';
import { CornerMeter } from '../../../core/vision/detect/corners/corner-meter.ts';
import { findSaddles } from '../../../core/vision/detect/corners/saddles.ts';
import { DESCRIPTOR_WORDS } from '../../../core/vision/features/describe.ts';
import { matchDescriptors } from '../../../core/vision/features/match.ts';
import { findEdges, likelyCenters } from '../../../core/vision/rim/edges.ts';
import { meanPicture } from '../../../core/vision/rim/reduced-picture.ts';

const imageOf = (width, height, valueAt) => ({
  width,
  height,
  data: new Uint16Array(width * height).map((_, i) => valueAt(i % width, Math.floor(i / width))),
});

test.each([128, 131, 270])('a picture %i wide is halved exactly, up to white', (width) => {
  const random = new Random(width);
  const image = imageOf(width, 141, () => 65535 - random.index(3) * random.index(30_000));
  const at = (x, y) => image.data[y * width + x];
  const meanAt = (x, y) =>
    (at(2 * x, 2 * y) + at(2 * x + 1, 2 * y) + at(2 * x, 2 * y + 1) + at(2 * x + 1, 2 * y + 1) + 2) >> 2;
  expect(buildPyramid(image)[1]).toEqual(imageOf(width >> 1, 70, meanAt));
});

test('each saddle is found once and in its place, across the bands too', () => {
  const wave = (at) => Math.sin((Math.PI * (at - 0.3)) / 9.1);
  const saddles = findSaddles(imageOf(101, 300, (x, y) => 32_000 + 30_000 * wave(x) * wave(y)));
  expect(saddles).toHaveLength(10 * 32);
  for (const { x, y } of saddles) expect(Math.abs(wave(x)) + Math.abs(wave(y))).toBeLessThan(0.04);
});

test('a picture too small for any saddle has none', () => {
  for (const side of [1, 4, 9]) expect(findSaddles(imageOf(side, side, (x, y) => 60_000 * ((x + y) & 1)))).toEqual([]);
});

test('descriptors are matched to their blurred copies, but for one that has two', () => {
  const random = new Random(1);
  const draw = () => Array.from({ length: DESCRIPTOR_WORDS }, () => random.index(2 ** 32));
  const blurred = (words) => words.map((word) => word ^ (1 << random.index(32)));
  const first = Array.from({ length: 200 }, draw);
  const second = [...first.toReversed().map(blurred), blurred(first[7]), draw()];
  const [a, b] = [first, second].map((descriptors) => Uint32Array.from(descriptors.flat()));
  expect(matchDescriptors(a, b)).toEqual(first.map((_, i) => [i, 199 - i]).toSpliced(7, 1));
  expect(matchDescriptors(a, b, 101)).toEqual([
    [99, 100],
    [100, 99],
  ]);
  expect(matchDescriptors(a, new Uint32Array())).toEqual([]);
});

const photoOf = (width, height, channels) => {
  const random = new Random(channels);
  const samples = new Uint8Array(width * height * channels).map(() => Math.min(255, random.index(300)));
  const colorAt = (x, y) => [0, 1, 2].map((color) => samples[(y * width + x) * channels + (channels < 3 ? 0 : color)]);
  return { photo: { width, height, channels, samples, fullScale: 255 }, colorAt };
};

test.each([1, 2, 3, 4])('bytes of %i channels become brightness, across the bands too', (channels) => {
  const { photo, colorAt } = photoOf(257, 131, channels);
  expect(grayOf(photo)).toEqual(imageOf(257, 131, (x, y) => dotProduct(colorAt(x, y), [77, 151, 29])));
});

test.each([1, 2, 3, 4])('a preview of %i channels is the mean of each four pixels, and opaque', (channels) => {
  const { photo, colorAt } = photoOf(23, 141, channels);
  const meanAt = (x, y, color) =>
    (sum([0, 1, 2, 3].map((i) => colorAt(2 * x + (i & 1), 2 * y + (i >> 1))[color])) + 2) >> 2;
  const samples = new Uint8Array(4 * 11 * 70).map((_, i) =>
    i % 4 === 3 ? 255 : meanAt((i >> 2) % 11, Math.floor(i / 44), i % 4),
  );
  expect(previewOf(photo, 10)).toEqual({ width: 11, height: 70, channels: 4, samples, fullScale: 255 });
  expect(previewOf(photo, 5).width).toBe(5);
  expect(previewOf(photo, 12)).toBe(photo);
});

test('a dark and a light disc are blobs, with their places and moments, and a bar is none', () => {
  const isIn = (x, y, [u, v]) => Math.hypot(x - u, y - v) < 5;
  const isBar = (x, y) => x > 60 && x < 95 && y > 60 && y < 63;
  const valueAt = (x, y) => (isIn(x, y, [30, 20]) || isBar(x, y) ? 22_000 : isIn(x, y, [70.5, 30]) ? 38_000 : 30_000);
  const disc = { xx: expect.closeTo(5 ** 2 / 4, -0.2), xy: expect.closeTo(0), yy: expect.closeTo(5 ** 2 / 4, -0.2) };
  expect(findBlobs(imageOf(120, 90, valueAt)).filter(({ areaPx }) => areaPx < 100)).toMatchObject([
    { x: 30, y: 20, polarity: -1, ...disc },
    { x: 70.5, y: 30, polarity: 1, ...disc },
  ]);
});

test('the edges of a disc lie on its circle, face its light side, and vote for its centre', () => {
  const valueAt = (x, y) => 30_000 + 2000 * Math.tanh(60 - Math.hypot(x - 110, y - 82));
  const map = findEdges({ ...imageOf(201, 170, valueAt), scale: 1 });
  expect(map.edges.length).toBeGreaterThan(300);
  for (const { x, y, normalX, normalY } of map.edges) {
    expect(Math.abs(Math.hypot(x - 110, y - 82) - 60)).toBeLessThan(0.15);
    expect((110 - x) * normalX + (82 - y) * normalY).toBeCloseTo(60, 0);
  }
  expect(likelyCenters(map, 40)[0]).toEqual([110, 82]);
});

test('the mean of pictures covers what they share, and white stays within range', () => {
  const pictures = [imageOf(13, 7, (x) => 65_535 - 3000 * x), imageOf(14, 6, (x, y) => 65_535 - 2000 * y)];
  expect(meanPicture(pictures.map((picture) => ({ ...picture, scale: 2 })))).toEqual({
    ...imageOf(13, 6, (x, y) => 65_534 - 1500 * x - 1000 * y),
    scale: 2,
  });
});

test('two meters of corners may take turns, each on its own picture', () => {
  const places = [
    [40.3, 30.6],
    [21.8, 44.1],
  ];
  const meters = places.map(
    ([u, v]) => new CornerMeter([imageOf(80, 70, (x, y) => 30_000 + 20_000 * Math.tanh(x - u) * Math.tanh(y - v))]),
  );
  for (const turn of [0, 1, 0]) {
    const [x, y] = places[turn];
    const frame = Object.assign(new CornerFrame(), { x: x + 0.8, y: y - 0.6, ux: 20, uy: 0, vx: 0, vy: 20 });
    const settings = { maxRadiusPx: 8, maxPairs: 200, tolerancePx: 0.001, evenLighting: 2 };
    expect(meters[turn].refine(frame, 0, 40_000, settings)).toBe(true);
    expect(Math.hypot(frame.x - x, frame.y - y)).toBeLessThan(0.01);
    meters[turn].measureSquares(frame, 0);
    expect(meters[turn].contrast).toBeCloseTo(40_000, -2);
  }
});
