import { groupedNotices } from '../../core/base/notices.ts';
import { withError } from '../../core/base/text.ts';
import { listedParameters } from '../../core/estimate/intrinsics/describe.ts';
import type { Calibration, ViewResult } from '../../core/estimate/intrinsics/result.ts';

export const EXIT = { result: 0, noResult: 1, usage: 2, checkFailed: 3 } as const;

/** The command was typed wrongly, whatever the files hold. */
export class UsageError extends Error {}

export interface OutputFlags {
  json?: boolean;
}

/** File and view names come from outside, and must not drive the terminal. */
export function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, '�');
}

/** Prints the result as one JSON object, or as lines for a person. */
export function report(flags: OutputFlags, result: object, lines: () => string[]): void {
  console.log(flags.json ? JSON.stringify(result) : printable(lines().join('\n')));
}

/** With --json, a program that reads standard output gets its one object too. */
export function reportFailure(message: string, { alreadyShown = false } = {}): void {
  if (!alreadyShown) console.error(`error: ${printable(message)}`);
  if (process.argv.includes('--json')) console.log(JSON.stringify({ error: message }));
}

export function bullets(label: string, items: readonly string[]): string[] {
  return groupedNotices(items).map((item) => `${label}: ${item}`);
}

export function columns(rows: readonly string[][]): string[] {
  const widthOf = (k: number): number => Math.max(...rows.map((row) => row[k].length));
  return rows.map((row) => `  ${row.map((cell, k) => cell.padEnd(widthOf(k))).join('  ')}`.trimEnd());
}

export function parameterLines(camera: Pick<Calibration, 'model' | 'parameters' | 'standardErrors'>): string[] {
  return listedParameters(camera).map(([name, exact]) => {
    const { value, error } = withError(exact, camera.standardErrors[name]);
    return `  ${name}${value.padStart(18 - name.length)}${error && ` ± ${error}`}`;
  });
}

/** Without its residuals, which would bury the rest of the JSON. */
export function briefView({
  name,
  used,
  rms,
  reason,
  cameraFromTarget,
}: ViewResult): Omit<ViewResult, 'targetOutline' | 'residuals'> {
  return { name, used, rms, reason, cameraFromTarget };
}

/** Rewrites one line on a terminal; in a log, only the start is noted. */
export function showProgress(flags: OutputFlags, label: string, done: number, total: number): void {
  if (flags.json) return;
  if (process.stderr.isTTY) process.stderr.write(done < total ? `\r${label} ${done}/${total}` : '\r\x1b[K');
  else if (done === 0) console.error(`${label}…`);
}
