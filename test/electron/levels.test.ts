import { expect, test } from 'vitest';
import { grayOf } from '../../core/base/image/photo.ts';
import { withLevels } from '../../electron/images/levels.ts';

const [width, height] = [120, 90];
const [DARK, LIGHT] = [5 * width + 5, 5 * width + 15];

/** Squares of ten pixels, and their two greys as fractions of white. */
function greysOf(Samples, dark, light, spoil = (samples) => samples) {
  const isLight = (i) => (Math.floor((i % width) / 10) + Math.floor(i / width / 10)) % 2;
  const samples = Samples.from({ length: width * height }, (_, i) => (isLight(i) ? light : dark));
  spoil(samples);
  const { data } = grayOf(withLevels({ width, height, channels: 1, samples }));
  return [DARK, LIGHT].map((at) => Number((data[at] / 65535).toFixed(2)));
}

test.each([
  ['counts far from zero', Uint16Array, 29_750, 30_100],
  ['counts of either sign', Int16Array, -300, 200],
  ['32-bit counts', Uint32Array, 4e9, 4e9 + 50],
  ['kelvins', Float32Array, 293.1, 294.4],
  ['small floats', Float64Array, 2e-9, 3e-9],
])('%s are scaled by their range, and do not look clipped', (_, Samples, dark, light) => {
  expect(greysOf(Samples, dark, light)).toEqual([0.08, 0.92]);
});

test('hot pixels, a dead column and two rows of telemetry do not widen the range', () => {
  const spoil = (samples) => {
    for (let i = 1000; i < samples.length; i += 97) samples[i] = 65535;
    for (let y = 0; y < height; y++) samples[y * width + 50] = 0;
    samples.fill(51_000, (height - 2) * width);
  };
  expect(greysOf(Uint16Array, 7900, 8100, spoil)).toEqual([0.08, 0.92]);
});

test('nor do areas with no value', () => {
  const spoil = (samples) => samples.fill(NaN, 20 * width, 40 * width).fill(Infinity, 60 * width);
  expect(greysOf(Float32Array, 20, 30, spoil)).toEqual([0.08, 0.92]);
  expect(greysOf(Float32Array, NaN, NaN)).toEqual([0, 0]);
});

test.each([
  ['a border of zeros', Uint16Array, 29_000, 29_300, 0],
  ['−9999', Float32Array, 20, 25, -9999],
  ['the lowest float', Float32Array, 20, 25, -3.4e38],
  ['the highest float', Float32Array, 20, 25, 3.4e38],
  ['the lowest signed count', Int16Array, -300, 200, -32_768],
])('nor does %s, where it marks them', (_, Samples, dark, light, noData) => {
  expect(greysOf(Samples, dark, light, (samples) => samples.fill(noData, 70 * width))).toEqual([0.08, 0.92]);
});

test('black squares with soft edges are data', () => {
  const spoil = (samples) => samples.fill(30_100, 70 * width).fill(15_000, 40 * width, 41 * width);
  expect(greysOf(Uint16Array, 0, 30_000, spoil)).toEqual([0, 0.46]);
});

test('a small target on an empty ground keeps its contrast', () => {
  const spoil = (samples) => samples.map((_, i) => (i % width >= 20 || i >= 10 * width ? (samples[i] = 30_000) : 0));
  expect(greysOf(Uint16Array, 30_500, 31_000, spoil)).toEqual([0.5, 0.92]);
});

test('a photo that is well exposed keeps its brightness, and saturation stays white', () => {
  expect(greysOf(Uint16Array, 0.2 * 4095, 0.6 * 4095)).toEqual([0.2, 0.6]);
  expect(greysOf(Float32Array, 0.2, 0.6)).toEqual([0.2, 0.6]);
  expect(greysOf(Uint16Array, 3800, 4095)[1]).toBe(1);
});
