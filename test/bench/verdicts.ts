import { CENTER, countVerdicts } from '../support/tangential.ts';
import { expectTarget, printTable } from './measure.ts';

const TRIALS = 200;
const CASES = [
  ['any', 'Any', CENTER],
  ['large', 'Eight large', CENTER],
  ['any', 'Any', 'fit'],
  ['large', 'Eight large', 'fit'],
];

const rows = CASES.flatMap(([scene, label, center]) =>
  [0, 3].map((faultDeg) => {
    const { pass, fail, inconclusive } = countVerdicts(scene, faultDeg, TRIALS, center);
    if (center !== 'fit') {
      expectTarget((faultDeg === 0 ? fail : pass) <= 0.01 * TRIALS, `${label} views, ${faultDeg}°: at most 1% wrong`);
      expectTarget(scene === 'any' || inconclusive <= 0.05 * TRIALS, `${label} views, ${faultDeg}°: 95% definite`);
    }
    return [label, center === 'fit' ? 'Fitted' : 'True', `${faultDeg}°`, pass, inconclusive, fail];
  }),
);
printTable('Verdicts', ['Views', 'Centre', 'Fault', 'Pass', 'Inconclusive', 'Fail'], rows);
