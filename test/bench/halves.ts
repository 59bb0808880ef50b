// Whether the stated errors hold on real photos: two halves of a set are one camera.
import { join } from 'node:path';
import { loadViews } from '../../cli/inputs/views.ts';
import { calibrateIntrinsics } from '../../core/workflows/intrinsics.ts';
import { BOARD_SETS } from '../support/datasets.ts';
import { agreementOf, compareHalves } from '../support/halves.ts';
import { refittedHeldOutPx } from '../support/held-out.ts';
import { needDatasets } from '../support/needs.ts';
import { expectTarget, geometricMean, printTable } from './measure.ts';

const SPLITS = 20;
const percent = (fraction) => `${(100 * fraction).toFixed(1)}%`;

function summaryOf(runs) {
  const { medianScore, beyondThree, sameModel, falseAlarms } = agreementOf(runs);
  const apartPx = geometricMean(runs.flatMap((run) => run.apartPx ?? []));
  return [medianScore.toFixed(2), percent(beyondThree), percent(sameModel), apartPx.toFixed(2), percent(falseAlarms)];
}

const data = needDatasets('boards');
if (data) {
  const sets = [];
  for (const { name, releaseHeldOutRms } of BOARD_SETS) {
    const observations = await loadViews([join(data, 'boards', name)], { json: true }, { withRims: true });
    const { views, imageSize, rims } = observations;
    const { heldOutRms } = calibrateIntrinsics(observations);
    const runs = Array.from({ length: SPLITS }, (_, seed) => compareHalves(observations, seed + 1));
    expectTarget(heldOutRms <= 1.03 * releaseHeldOutRms, `${name}: a held-out error no worse than version 0.1.0's`);
    sets.push({ name, runs, heldOut: [heldOutRms, refittedHeldOutPx(views, imageSize, { rims }), releaseHeldOutRms] });
  }
  const means = [0, 1, 2].map((column) => geometricMean(sets.map(({ heldOut }) => heldOut[column])));
  printTable(
    'Held-out error, px',
    ['Set', 'By one step', 'By true refits', 'Version 0.1.0'],
    [...sets, { name: 'Geometric mean', heldOut: means }].map(({ name, heldOut }) => [
      name,
      ...heldOut.map((px) => px.toFixed(3)),
    ]),
  );
  const all = sets.flatMap(({ runs }) => runs);
  printTable(
    'Halves',
    ['Set', 'Median difference, σ', 'Beyond 3σ', 'One model', 'Apart, px', 'False alarms'],
    [...sets, { name: 'All', runs: all }].map(({ name, runs }) => [name, ...summaryOf(runs)]),
  );
  const { medianScore, beyondThree, sameModel, falseAlarms } = agreementOf(all);
  expectTarget(means[0] <= 0.8 * means[2], 'a held-out error of at most 0.8 of version 0.1.0’s');
  expectTarget(medianScore > 0.25 && beyondThree <= 0.1, 'errors that hold, and are not idle');
  expectTarget(sameModel >= 0.8, 'one model in 80% of pairs');
  expectTarget(falseAlarms <= 0.03, 'at most 3% of false alarms');
}
