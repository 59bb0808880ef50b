import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { boresightJson } from '../support/app.ts';
import { needDatasets } from '../support/needs.ts';

const data = needDatasets();

function alignWithTruth(name) {
  const truth = JSON.parse(readFileSync(join(data, 'alignment', 'expected.json')))[`${name}.csv`];
  return {
    truth,
    result: boresightJson(
      'align',
      join(data, 'alignment', `${name}.csv`),
      '--image-size',
      '1000x1000',
      '--center',
      truth.center.join(),
    ),
  };
}

describe.skipIf(!data)("the paper's camera", () => {
  test.each(['plane-radial', 'plane-tangential', 'space-radial', 'space-tangential'])(
    '%s has the reference raw P',
    (name) => {
      const { truth, result } = alignWithTruth(name);
      expect(result.views[0].groups).toBe(truth.groups);
      expect(result.rawP / truth.rawP).toBeCloseTo(1, 6);
      expect(result.verdict).not.toBe(truth.rawP < 0.01 ? 'fail' : 'pass');
    },
  );

  test.each(['round-radial', 'round-tangential', 'small-radial', 'small-tangential'])(
    '%s gets a true verdict',
    (name) => {
      const { truth, result } = alignWithTruth(name);
      expect(truth.verdict).toContain(result.verdict);
    },
  );
});

describe.skipIf(!data)('a ray-traced mirror', () => {
  test.each(['mirror-true', 'mirror-tilted', 'mirror-shifted', 'mirror-both'])(
    '%s is placed to 0.05° and 0.05 mm',
    (name) => {
      const file = (fileName) => join(data, 'alignment', fileName);
      const { tiltDeg, offsetMm } = JSON.parse(readFileSync(file('expected.json')))[`${name}.csv`];
      const { mirrorPose, overall } = boresightJson(
        'align',
        file(`${name}.csv`),
        '--lens',
        file('lens.yaml'),
        '--mirror',
        file('mirror.json'),
      );
      const near = (values) => values.map((value) => expect.closeTo(value, 1));
      expect(mirrorPose).toMatchObject({ tiltDeg: near(tiltDeg), offsetMm: near(offsetMm) });
      expect(overall === 'fail').toBe(name !== 'mirror-true');
    },
  );
});

describe.skipIf(!data)('real photos', () => {
  const align = (name, ...flags) => boresightJson('align', join(data, 'boards', name), ...flags);

  test.each(['mirror-vmr', 'mirror-omnidir', 'fisheye-urban', 'fisheye-circle'])(
    '%s does not fail about its fitted centre, nor by default',
    (name) => {
      const { verdict, rim, center } = align(name, '--center', 'fit');
      expect([verdict, align(name).verdict]).not.toContain('fail');
      if (name === 'fisheye-urban') expect(Math.hypot(center[0] - 544, center[1] - 377.7)).toBeLessThan(2);
      else expect(Math.hypot(rim.center[0] - center[0], rim.center[1] - center[1])).toBeLessThan(4);
    },
  );

  test.each(['mirror-omnidir', 'fisheye-urban'])('%s fails about the image centre', (name) => {
    expect(align(name, '--center', 'image')).toMatchObject({ verdict: 'fail', centered: false });
  });

  test.each(['pinhole-sony', 'pinhole-udacity'])('%s has no rim', (name) => expect(align(name).rim).toBeNull());
});
