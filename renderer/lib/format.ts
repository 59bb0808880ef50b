import { twoDigits } from '../../core/base/text.ts';
import { overallLabel } from '../../core/estimate/alignment/result.ts';
import type { Headlines } from '../../electron/results/kinds/registry.ts';

const dates = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export function formatDate(iso: string): string {
  return dates.format(new Date(iso));
}

export function formatPx(value: number | null, decimals = 3): string {
  return value === null ? '–' : `${value.toFixed(decimals)} px`;
}

export function formatFigure(value: number | null): string {
  return value === null ? '–' : twoDigits(value);
}

/** A warning's first sentence says what is wrong, and the rest what to do. */
export function splitSentences(text: string): [first: string, rest: string] {
  const end = /(?<=[.!?]) (?=[A-Z])/.exec(text)?.index ?? text.length;
  return [text.slice(0, end), text.slice(end + 1)];
}

export function formatAlignment({ verdict, decentreMm, axisMissMm, centringJudged }: Headlines['alignment']): string {
  return overallLabel(verdict, decentreMm !== null || axisMissMm !== undefined, centringJudged);
}

export function nowIso(): string {
  return new Date().toISOString();
}

/** A warning's second sentence is the one thing to do. The others say why. */
export function adviceOf(warning: string): { sentence: string; detail: string } {
  const [fault, rest] = splitSentences(warning);
  const [remedy, more] = splitSentences(rest);
  return { sentence: remedy || fault, detail: `${fault} ${more}`.trim() };
}
