// Pairs pictures whose names hold the time. Each camera stamps its own, so those of one moment differ a little.
import { lowest, quantile } from '../../base/math/statistics.ts';

/** As in 2024-05-17_14.03.59.250 and 20240517T140359250. */
const DATE_AND_TIME =
  /(?<!\d)((?:19|20)\d\d)\D?(0[1-9]|1[0-2])\D?([0-3]\d)\D{0,4}([0-2]\d)\D?([0-5]\d)\D?([0-5]\d)(?:\D?(\d+))?/;
/** Unix seconds with their fraction set off by any sign, or else any number. */
const NUMBER = /(?<!\d)(\d{10})[-_.](\d{3,9})(?!\d)|(\d+)(?:\.(\d+))?/g;
/** A counter of frames has fewer significant digits than a clock. */
const MIN_CLOCK = 1e6;
/** Of the interval between one camera's pictures. Further off, another picture would be as near. */
const MAX_GAP = 0.5;
/**
 * Where a camera missed a moment, its nearest picture is of the next. So a gap must also be like the others, unless it
 * is a small part of the interval.
 */
const USUAL_GAP = { times: 10, ofInterval: 0.2 };

interface Stamp {
  camera: number;
  index: number;
  time: number;
  text: string;
}

type Time = Pick<Stamp, 'time' | 'text'>;

/** The unit is the name's own, since only the ratios of intervals are used. */
function timeOf(stem: string, anyNumber: boolean): Time | undefined {
  const date = DATE_AND_TIME.exec(stem);
  if (date) {
    const [year, month, ...rest] = date.slice(1, 7).map(Number);
    return { time: Date.UTC(year, month - 1, ...rest) / 1000 + Number(`0.${date.at(7) ?? 0}`), text: date[0] };
  }
  const numbers = [...stem.matchAll(NUMBER)].flatMap((match) => {
    const [whole, fraction] = [match.at(1) ?? match[3], match.at(2) ?? match.at(4)];
    const time = Number(`${whole}.${fraction ?? 0}`);
    return anyNumber || fraction !== undefined || time >= MIN_CLOCK ? { time, text: match[0] } : [];
  });
  return lowest(numbers.toReversed(), ({ text }) => -text.length);
}

/** In order of time. What all of a camera's names share, such as its serial number, is no time. */
function stampsOf(stems: readonly string[], camera: number, anyNumber: boolean): Stamp[] {
  const constant = (stems.at(0)?.match(/(?<![\d.])\d+(?![\d.])/g) ?? []).filter(
    (digits) => digits.length >= String(MIN_CLOCK).length && stems.every((stem) => stem.includes(digits)),
  );
  const read = (texts: readonly string[]): Stamp[] =>
    texts.flatMap((text, index) => {
      const time = timeOf(text, anyNumber);
      return time ? { camera, index, ...time } : [];
    });
  const whole = read(stems);
  const varies = whole.some(({ time }) => time !== whole[0].time);
  const stamps = varies
    ? whole
    : read(stems.map((stem) => constant.reduce((rest, digits) => rest.replace(digits, ''), stem)));
  return stamps.sort((a, b) => a.time - b.time);
}

/** Two cameras' stamps that follow one another in time. Each one's nearest is among these. */
function neighbours(first: readonly Stamp[], second: readonly Stamp[]): { ends: Stamp[]; gap: number }[] {
  const merged = [...first, ...second].sort((a, b) => a.time - b.time);
  return merged
    .slice(1)
    .flatMap((stamp, i) =>
      stamp.camera === merged[i].camera ? [] : { ends: [merged[i], stamp], gap: stamp.time - merged[i].time },
    );
}

/**
 * For each name, the time of its frame as the first camera in that frame has it. A name with no time stays as it is.
 * With `anyNumber`, a number that looks like a counter is a time too.
 */
export function nearestInTime(stems: readonly (readonly string[])[], anyNumber: boolean): string[][] {
  const cameras = stems.map((own, camera) => stampsOf(own, camera, anyNumber));
  const intervals = cameras.flatMap((own) => own.slice(1).map(({ time }, i) => time - own[i].time));
  const interval = quantile(intervals.filter(Boolean), 0.25);
  const links = cameras
    .flatMap((second, b) => cameras.slice(0, b).flatMap((first) => neighbours(first, second)))
    .filter(({ gap }) => gap < MAX_GAP * interval)
    .sort((a, b) => a.gap - b.gap);
  const usualGap = links.at(links.length >> 1)?.gap ?? 0;
  const limit = Math.max(USUAL_GAP.times * usualGap, USUAL_GAP.ofInterval * interval);
  const frames = new Map(cameras.flat().map((stamp) => [stamp, [stamp]]));
  for (const { ends } of links.filter(({ gap }) => gap <= limit)) {
    const joined = ends.flatMap((end) => frames.get(end) ?? []).sort((a, b) => a.camera - b.camera);
    if (new Set(joined.map(({ camera }) => camera)).size === joined.length)
      for (const stamp of joined) frames.set(stamp, joined);
  }
  const names = stems.map((own) => [...own]);
  for (const [{ camera, index }, [first]] of frames) names[camera][index] = first.text;
  return names;
}
