// Tells which pictures of different cameras were taken together, from their names.
import { groupBy } from '../../base/collections.ts';
import { isPhotoName, stemOf } from '../../base/file-names.ts';
import { lowest } from '../../base/math/statistics.ts';
import { nearestInTime } from './timestamps.ts';

/** By the part of the name that varies, by the nearest time in it, or first with first. `auto` tries the first two. */
export const PAIRINGS = ['auto', 'name', 'time', 'order'] as const;
export type Pairing = (typeof PAIRINGS)[number];

/** For each name of each camera, the part that stands for the moment. */
type Reading = (stems: readonly string[][]) => string[][];

/** How many pieces all of one camera's names have in common at their start, and at their end. */
function commonEnds(names: readonly string[][]): [head: number, tail: number] {
  const shared = (at: number): boolean => names.every((pieces) => pieces.at(at) === names[0].at(at));
  const shortest = names.length > 0 ? Math.min(...names.map(({ length }) => length)) : 0;
  let [head, tail] = [0, 0];
  while (head < shortest && shared(head)) head++;
  while (head + tail < shortest && shared(-1 - tail)) tail++;
  return [head, tail];
}

/** With `evenly`, no camera loses more pieces than another: one at the end of a chain sees fewer of the names vary. */
function betweenCommonEnds(piece: RegExp, evenly: boolean): Reading {
  return (stems) => {
    const cameras = stems.map((own) => own.map((stem): string[] => stem.match(piece) ?? []));
    const ends = cameras.map(commonEnds);
    const least = [0, 1].map((end) => Math.min(...ends.map((own) => own[end])));
    return cameras.map((names, camera) => {
      const [head, tail] = evenly ? least : ends[camera];
      return names.map((pieces) => pieces.slice(head, pieces.length - tail).join(''));
    });
  };
}

/** The numbers that vary among the names of the commonest pattern, so that a stray file does not spoil the rest. */
function varyingNumbers(stems: readonly string[]): string[] {
  const patternOf = (stem: string): string => stem.replace(/\d+/g, '0');
  const numbersOf = (stem: string): string[] => stem.match(/\d+/g) ?? [];
  const groups = [...groupBy(stems, patternOf).values()];
  const usual = lowest(groups, ({ length }) => -length) ?? [];
  const numbers = usual.map(numbersOf);
  const varies = numbers.at(0)?.map((first, i) => numbers.some((others) => others[i] !== first)) ?? [];
  return stems.map((stem) =>
    patternOf(stem) === patternOf(usual[0])
      ? numbersOf(stem)
          .filter((_, i) => varies[i])
          .join('-')
      : stem,
  );
}

/** Names that several cameras have, as live capture gives them, stay whole, and the others are read by themselves. */
function besideSharedNames(reading: Reading): Reading {
  return (stems) => {
    const sets = stems.map((own) => new Set(own));
    const isShared = (stem: string): boolean => sets.filter((own) => own.has(stem)).length > 1;
    const others = reading(stems.map((own) => own.filter((stem) => !isShared(stem))));
    return stems.map((own, camera) => own.map((stem) => (isShared(stem) ? stem : (others[camera].shift() ?? stem))));
  };
}

/** A number is never cut, or 01 to 09 would lose a digit that 01 to 11 keep. */
const WORDS = /\d+|\p{L}+|./gsu;
const LETTERS = /\d+|./gsu;
const READINGS: Reading[] = [
  betweenCommonEnds(WORDS, false),
  betweenCommonEnds(WORDS, true),
  (stems) => [...stems],
  (stems) => stems.map(varyingNumbers),
  betweenCommonEnds(LETTERS, false),
  besideSharedNames(betweenCommonEnds(WORDS, false)),
];

function framesBy(reading: Reading, names: readonly (readonly string[])[]): string[][] {
  const spellings = new Map<string, string>();
  const stems = names.map((own) => own.map((name) => (isPhotoName(name) ? stemOf(name) : name)));
  return reading(stems).map((parts, camera) => {
    const taken = new Set<string>();
    return parts.map((part, i) => {
      const key = part.toLowerCase().replace(/(?<!\d)0+(?=\d)/g, '');
      if (key === '' || taken.has(key)) return names[camera][i];
      taken.add(key);
      if (!spellings.has(key)) spellings.set(key, part);
      return spellings.get(key) ?? part;
    });
  });
}

/**
 * For each camera's pictures, the name of the frame: the part of the picture's name that varies within that camera.
 * Case and leading zeros do not count. Of the ways to read "varies", the one that pairs the most pictures is taken.
 * Names that hold a clock's time pair with the nearest, if that pairs more.
 */
export function frameNames(names: readonly (readonly string[])[], pairing: Pairing = 'auto'): string[][] {
  if (pairing === 'order') return names.map((own) => own.map((_, i) => String(i + 1)));
  // Nothing varies in one name, and one picture of each camera can only be of one moment.
  if (pairing === 'auto' && names.every(({ length }) => length === 1)) return names.map(() => [...names[0]]);
  const byTime: Reading = (stems) => nearestInTime(stems, pairing === 'time');
  const readings = { auto: [...READINGS, byTime], name: READINGS, time: [byTime] }[pairing];
  const candidates = readings.map((reading) => framesBy(reading, names));
  return lowest(candidates, (frames) => new Set(frames.flat()).size) ?? [];
}
