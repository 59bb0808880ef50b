import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Random } from '../../../core/base/math/random.ts';
import { FramePool } from '../../../core/estimate/alignment/frame-pool.ts';
import { learnForGauge, readGauge } from '../../../core/estimate/alignment/gauge.ts';
import { TRUE_MIRROR_POSE } from '../../../core/estimate/alignment/mirror/trace.ts';
import { describeTurns, learnScrew } from '../../../core/estimate/alignment/mount.ts';
import { formatMountFile, parseMountFile } from '../../../core/io/files/mount-file.ts';
import { afterTurns, BENCH_SCREWS } from '../../../core/simulate/mount.ts';
import { LENS, MIRRORS, tracedViews } from '../../support/traced.ts';
import { readTurn } from '../../support/turns.ts';

const NOISE_PX = 0.15;
const BOWED = { bowMm: 1 };
const { mirror, distance } = MIRRORS.hyperbolic;
const KNOCKED = { tiltDeg: [0.5, -0.8], offsetMm: [0.3, 0.2, 0] };

/** A board that stands still, and a gauge that has seen views all round. `look` gives its reading after so many frames. */
function bench(options, seed = 1) {
  const [random, pool] = [new Random(seed), new FramePool()];
  const learned = learnForGauge(
    tracedViews('hyperbolic', KNOCKED, 10, NOISE_PX, random, BOWED),
    LENS.imageSize,
    options,
  );
  return function look(pose, frames, more = {}) {
    const [view] = tracedViews('hyperbolic', pose, 1, 0, new Random(5), BOWED);
    const frame = () => ({ ...view, pixels: view.pixels.map((value) => value + NOISE_PX * random.gaussian()) });
    const pooled = Array.from({ length: frames }, () => pool.add(frame())).at(-1);
    return readGauge(pooled, LENS.imageSize, { ...options, learned, ...more });
  };
}

describe('the gauge', () => {
  test('pools frames until its error is half the tolerance, and starts afresh at the least turn', () => {
    const look = bench({ lens: LENS, mirror });
    const [first, later] = [look(TRUE_MIRROR_POSE, 1), look(TRUE_MIRROR_POSE, 199)];
    expect(first).toMatchObject({ frames: 1, verdict: 'inconclusive', instruction: expect.stringMatching(/^Keep/) });
    expect(later).toMatchObject({ frames: 200, instruction: expect.stringMatching(/^Finish/) });
    expect(later.dials[0].error).toBeLessThan(0.05);
    expect(later.dials[0].error).toBeLessThan(first.dials[0].error / 5);
    expect(look(afterTurns(TRUE_MIRROR_POSE, [1 / 8, 0, 0]), 1).frames).toBe(1);
  });

  test('has errors that cover the truth', () => {
    const scores = [1, 2, 3, 4, 5, 6].map((seed) => {
      const [{ value, error }] = bench({ lens: LENS, mirror }, seed)(KNOCKED, 50).dials;
      return Math.hypot(value[0] - 0.3, value[1] - 0.2) / error;
    });
    expect(Math.max(...scores)).toBeLessThan(2.5);
    expect(Math.max(...scores)).toBeGreaterThan(0.5);
  });

  test('asks for views all round where one view cannot do', () => {
    const unknown = { lens: LENS, mirror: { shape: 'conic', distance } };
    expect(bench(unknown)(KNOCKED, 20, { learned: null }).instruction).toMatch(/^Capture views all round first/);
    expect(bench(unknown)(KNOCKED, 20).instruction).toMatch(/^Tilt the mirror 0\.[78]\d° toward the right/);
  });

  test("steers the axis's miss toward zero with no lens", () => {
    const look = bench({ mirror });
    const pose = structuredClone(KNOCKED);
    for (let step = 0; step < 3; step++) {
      const [, mm, way] = /^Move the mirror ([\d.]+) mm (\w+)/.exec(look(pose, 60).instruction) ?? [];
      if (way) pose.offsetMm[Number(['up', 'down'].includes(way))] += ['left', 'up'].includes(way) ? -mm : +mm;
    }
    const leverMm = (distance * Math.PI) / 180;
    expect(Math.hypot(pose.offsetMm[0] + 0.8 * leverMm, pose.offsetMm[1] + 0.5 * leverMm)).toBeLessThan(0.2);
  });
});

describe('a mount', () => {
  function taught(look) {
    let [mount, before] = [null, look(TRUE_MIRROR_POSE, 40)];
    BENCH_SCREWS.forEach((name, i) => {
      const after = look(
        afterTurns(
          TRUE_MIRROR_POSE,
          [0, 1, 2].map((k) => Number(k <= i)),
        ),
        40,
      );
      [mount, before] = [learnScrew(mount, name, 1, before.dials, after.dials), after];
    });
    return mount;
  }

  test.each([1, 2, 3, 4])('of three coupled screws aligns unit %i in four turns at most', (seed) => {
    const [look, random] = [bench({ lens: LENS, mirror }, seed), new Random(seed)];
    const mount = parseMountFile(Buffer.from(formatMountFile(taught(look))));
    const turns = BENCH_SCREWS.map(() => random.uniform(-1.5, 1.5));
    const instruction = () => look(afterTurns(TRUE_MIRROR_POSE, turns), 100, { mount }).instruction;
    for (let count = 0; count < 4; count++) {
      const turn = readTurn(instruction());
      if (turn) turns[BENCH_SCREWS.indexOf(turn.name)] += turn.turns;
    }
    const { tiltDeg, offsetMm } = afterTurns(TRUE_MIRROR_POSE, turns);
    expect(instruction()).not.toMatch(/^Screw/);
    expect(Math.max(Math.hypot(...tiltDeg) / 0.2, Math.hypot(offsetMm[0], offsetMm[1]) / 0.1)).toBeLessThan(1);
  });

  test('does not wind its screws against each other for a fault that they cannot reach', () => {
    const look = bench({ lens: LENS, mirror });
    // Moved and tilted in the one proportion that no screw of this mount gives.
    const { instruction } = look({ tiltDeg: [0, 0.4], offsetMm: [0.3, 0, 0] }, 100, { mount: taught(look) });
    expect(instruction).toMatch(
      /^Move the mirror 0\.\d+ mm left in the picture. The screws that were taught cannot do that/,
    );
  });

  test.each([
    [0.01, null],
    [-0.07, 'a sixteenth of a turn anticlockwise'],
    [0.13, 'an eighth of a turn clockwise'],
    [0.26, 'a quarter turn clockwise'],
    [-0.5, 'a half turn anticlockwise'],
    [0.97, 'one turn clockwise'],
    [2.36, '2 turns and three eighths clockwise'],
  ])('says %f turns as %s', (turns, words) => expect(describeTurns(turns)).toBe(words));

  test('file of version 1 opens', () => {
    const { screws } = parseMountFile(readFileSync(new URL('../../fixtures/mount-1.json', import.meta.url)));
    expect(screws.map(({ name }) => name)).toEqual(['A', 'B']);
    expect(screws[0].effects[1]).toEqual({ dial: 'Tilt', perTurn: [0.641, 0.233], error: 0.012 });
  });
});
