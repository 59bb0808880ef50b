import { coverageOf, runChain } from '../support/mirror-chain.ts';
import { expectTarget, printTable } from './measure.ts';

const CASES = [
  ['typed', 'Both', 0, 200],
  ['typed', 'Both', 2, 200],
  ['shape unknown', 'The lens', 0, 50],
  ['shape unknown', 'The lens', 2, 50],
  ['no lens', 'The shape', 0, 50],
  ['no lens', 'The shape', 8, 50],
  ['neither', 'Neither', 0, 50],
  ['neither', 'Neither', 8, 50],
];

const rows = CASES.map(([known, label, tolerances, count], row) => {
  const trials = Array.from({ length: count }, (_, i) => runChain(1000 * row + i + 1, tolerances, known));
  const [pass, inconclusive, fail] = ['pass', 'inconclusive', 'fail'].map(
    (verdict) => trials.filter(({ overall }) => overall === verdict).length,
  );
  const coverages = ['tilt', 'decenter', 'miss'].map((quantity) => coverageOf(trials, quantity));
  expectTarget(
    (tolerances === 0 ? fail : pass) <= 0.02 * count,
    `${label}, ${tolerances} tolerances: at most 2% wrong`,
  );
  if (known === 'typed')
    expectTarget(
      coverages.every((coverage) => coverage >= 0.9 && coverage <= 0.99),
      `${tolerances} tolerances: the intervals hold in 90% to 99%`,
    );
  const percents = coverages.map((coverage) => (coverage === null ? '' : `${(100 * coverage).toFixed(1)}%`));
  return [label, tolerances, count, pass, inconclusive, fail, ...percents];
});
printTable(
  'The whole chain',
  ['Known', 'Tolerances out', 'Trials', 'Pass', 'Inconclusive', 'Fail', 'Tilt', 'Decentre', 'Axis miss'],
  rows,
);
