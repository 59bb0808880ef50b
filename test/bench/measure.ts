import { median } from '../../core/math/statistics.ts';

/** The median time of `work`, after as many runs again to warm it up. */
export function timeMs(work, runs = 5) {
  const times = Array.from({ length: 2 * runs }, () => {
    const start = performance.now();
    work();
    return performance.now() - start;
  });
  return median(times.slice(runs));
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
