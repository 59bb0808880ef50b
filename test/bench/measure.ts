import { execFileSync } from 'node:child_process';
import { median, sum } from '../../core/base/math/statistics.ts';
import { LAUNCHER } from '../support/app.ts';

/** The median time of `work`, after as many runs again to warm it up. */
export function timeMs(work, runs = 5) {
  const times = Array.from({ length: 2 * runs }, () => {
    const start = performance.now();
    work();
    return performance.now() - start;
  });
  return median(times.slice(runs));
}

export const boresightCommand = (...args) => [process.execPath, LAUNCHER, ...args];

/** The median time of each job, which is a list of commands. They take turns, so that a slow spell falls on all alike. */
export function secondsInTurn(jobs, rounds) {
  const secondsOf = (commands) => {
    const start = performance.now();
    for (const [program, ...args] of commands) execFileSync(program, args, { stdio: 'ignore' });
    return (performance.now() - start) / 1000;
  };
  const times = Array.from({ length: rounds }, () => jobs.map(secondsOf));
  return jobs.map((_, job) => median(times.map((round) => round[job])));
}

/** As Markdown, ready for the docs. */
export function printTable(title, header, rows) {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  console.log([`\n## ${title}\n`, line(header), line(header.map(() => '---')), ...rows.map(line)].join('\n'));
}

/** A target that is missed makes the run fail. */
export function expectTarget(met, target) {
  if (met) return;
  console.log(`MISSED: ${target}`);
  process.exitCode = 1;
}

export function geometricMean(values) {
  return Math.exp(sum(values.map(Math.log)) / values.length);
}

/** The same lens on a sensor with `factor` times as many pixels across. */
export function zoomed(camera, factor) {
  const { fx, fy, cx, cy } = camera.parameters;
  const parameters = { ...camera.parameters, fx: factor * fx, fy: factor * fy, cx: factor * cx, cy: factor * cy };
  return { ...camera, parameters, imageSize: camera.imageSize.map((side) => Math.round(factor * side)) };
}
