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
  test.each(['plane-radial', 'plane-tangential'])('%s has the reference raw P', (name) => {
    const { truth, result } = alignWithTruth(name);
    expect(result.views[0].groups).toBe(truth.groups);
    expect(result.rawP / truth.rawP).toBeCloseTo(1, 6);
    expect(result.verdict).toBe(truth.rawP < 0.01 ? 'pass' : 'fail');
  });

  test.each(['round-radial', 'round-tangential', 'small-radial', 'small-tangential'])(
    '%s gets a true verdict',
    (name) => {
      const { truth, result } = alignWithTruth(name);
      expect(truth.verdict).toContain(result.verdict);
    },
  );
});
