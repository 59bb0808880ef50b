import { median } from '../../core/base/math/statistics.ts';
import { twoDigits } from '../../core/base/text.ts';
import { selfCalibrate } from '../../core/estimate/selfcal/self-calibrate.ts';
import { SIMULATED_CAMERAS, SIMULATED_KINDS, SIMULATED_LABELS } from '../../core/simulate/cameras.ts';
import { runHandHeld } from '../support/hand-held.ts';
import { focalPxOf, METHOD_CASES, MOTIONS, simulateTracks } from '../support/tracks.ts';
import { expectTarget, printTable } from './measure.ts';

const NOISES_PX = [0.1, 0.5, 1];
const [METHOD_TRIALS, SWEEP_TRIALS] = [7, 60];
const percent = (share) => (Number.isFinite(share) ? `${twoDigits(100 * share)}%` : 'none');
const trials = (count, work) => Array.from({ length: count }, (_, i) => work(i + 1));

const methodRows = METHOD_CASES.map(({ motion, path, camera, zooms }) => {
  const cells = NOISES_PX.map((noisePx) => {
    const results = trials(METHOD_TRIALS, (seed) =>
      selfCalibrate(simulateTracks(camera, MOTIONS[path](), { noisePx, zooms, seed }), { motion }),
    );
    const errorOf = (pick) =>
      percent(median(results.map((result) => Math.abs((pick(result)?.fx ?? Infinity) / camera.parameters.fx - 1))));
    return `${errorOf(({ linear }) => linear)} → ${errorOf(({ calibration }) => calibration?.parameters)}`;
  });
  return [`\`${motion}\`${motion === 'zoom' ? (path === 'general' ? ', moving' : ', turning') : ''}`, ...cells];
});
printTable(
  'Median error of fx: the paper’s solution → adjusted',
  ['Method', ...NOISES_PX.map((px) => `${px} px`)],
  methodRows,
);

const sweepRows = SIMULATED_KINDS.map((kind) => {
  const camera = SIMULATED_CAMERAS[kind];
  const results = trials(SWEEP_TRIALS, (seed) =>
    selfCalibrate(
      simulateTracks(camera, MOTIONS.twoAxes(kind === 'pinhole' ? 14 : 30), { noisePx: 0.5, wrong: 0.2, seed }),
    ),
  ).filter(({ status }) => status === 'ok');
  const worst = Math.max(...results.map(({ focal }) => Math.abs(focal.px / focalPxOf(camera) - 1)));
  const scores = results.flatMap(({ focal, calibration: { parameters, standardErrors } }) => [
    (focal.px - focalPxOf(camera)) / focal.standardErrorPx,
    ...['cx', 'cy'].map((name) => (parameters[name] - camera.parameters[name]) / standardErrors[name]),
  ]);
  const held = scores.filter((score) => Math.abs(score) < 1.96).length / scores.length;
  expectTarget(results.length === SWEEP_TRIALS && worst < 0.005, `${kind} sweeps: all ok, within 0.5%`);
  expectTarget(held >= 0.9, `${kind} sweeps: 90% of the intervals hold the truth`);
  return [SIMULATED_LABELS[kind], `${results.length} of ${SWEEP_TRIALS}`, percent(worst), percent(held)];
});
printTable('Two-axis sweeps', ['Camera', '`ok`', 'Worst focal error', '95% intervals that hold'], sweepRows);

const HAND_HELD_TRIALS = 120;
const handHeld = trials(HAND_HELD_TRIALS, (seed) => runHandHeld(1000 + seed));
const handHeldRows = Object.entries({ row: 'One row', rows: 'Two rows', circle: 'A full circle', all: 'All' }).map(
  ([path, label]) => {
    const tried = handHeld.filter((trial) => path === 'all' || trial.path === path);
    const solved = tried.filter(({ result }) => result.focal);
    const holding = (scores) => scores.filter((score) => Math.abs(score) < 1.96).length / scores.length;
    const [focal, center] = [solved.map(({ score }) => score), solved.flatMap(({ centerScores }) => centerScores)].map(
      holding,
    );
    if (path === 'all')
      expectTarget(
        solved.length >= 0.9 * tried.length && focal >= 0.9,
        'hand-held sweeps: 90% give a result, and 90% hold',
      );
    return [
      label,
      `${solved.length} of ${tried.length}`,
      percent(median(solved.map(({ error }) => Math.abs(error)))),
      percent(median(solved.map(({ result }) => result.focal.standardErrorPx / result.focal.px))),
      percent(focal),
      percent(center),
    ];
  },
);
printTable(
  'Hand-held sweeps',
  ['Path', 'Results', 'Median error', 'Median stated', 'Focal holds', 'Centre holds'],
  handHeldRows,
);
