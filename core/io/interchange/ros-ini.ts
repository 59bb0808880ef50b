// The ost.txt of ROS's calibrator, and the .ini of its parsers: a heading, then lines of numbers. A pair follow one another.
import { InputError, naming } from '../../base/errors.ts';
import { checkCount, LIMITS } from '../../base/limits.ts';
import { Storage } from '../files/opencv-storage.ts';
import { dataLines, numbersOnLine } from '../files/text-file.ts';
import { readCameraInfo } from './camera-info.ts';
import type { CameraReader, CameraSet, ReadHints } from './format.ts';
import { joinCameras } from './join.ts';

const KEYS = new Map([
  ['width', 'width'],
  ['height', 'height'],
  ['camera matrix', 'camera_matrix'],
  ['distortion', 'distortion_coefficients'],
  ['rectification', 'R'],
  ['projection', 'P'],
]);

interface Entry {
  name?: string;
  values: Record<string, number[]>;
}

/** A heading that comes again starts the next camera. Other lines, such as the calibrator prints, are passed over. */
function entriesIn(text: string): Entry[] {
  const entries: Entry[] = [{ values: {} }];
  let [section, open]: [string | undefined, number[] | undefined] = [undefined, undefined];
  for (const { line, cells } of dataLines(text.replace(/[;#].*/g, ''))) {
    const firstNumber = cells.findIndex((cell) => /^[-+]?[.,]?\d/.test(cell));
    const words = cells.slice(0, firstNumber < 0 ? undefined : firstNumber);
    const key = KEYS.get(words.join(' ').toLowerCase());
    if (words.length > 0) open = key ? [] : undefined;
    section = /^\[(.+)\]$/.exec(cells.join(' '))?.[1] ?? section;
    if (key && open) {
      if (key in entries[entries.length - 1].values)
        checkCount(entries.push({ values: {} }), LIMITS.cameras, 'cameras');
      const entry = entries[entries.length - 1];
      entry.values[key] = open;
      if (key === 'camera_matrix') entry.name = section?.split('/').at(-1);
    }
    if (open) for (const value of numbersOnLine(line, cells.slice(words.length))) open.push(value);
  }
  return entries;
}

/** The format names no model. The calibrator gives a pinhole five coefficients or more, and only a fisheye four. */
function readEntry({ values }: Entry, hints: ReadHints): CameraSet {
  const missing = ['camera matrix', 'distortion'].find((heading) => !values[KEYS.get(heading) ?? '']);
  if (missing) throw new InputError(`It lacks the heading "${missing}".`);
  const set = readCameraInfo(new Storage(values), { ...hints, model: hints.model ?? 'kannala-brandt' });
  const guessed = values.distortion_coefficients.length === 4 && !hints.model;
  const note =
    'It has four distortion coefficients, so it was read as a fisheye. If it is a pinhole, add a fifth of 0.';
  return { ...set, warnings: guessed ? [note] : [] };
}

export const rosIni: CameraReader<'ros-ini'> = {
  name: 'ros-ini',
  label: 'ROS',
  recognises: (text) =>
    /^[ \t]*\[image\]/im.test(text) && /^[ \t]*(?:camera[ \t]+matrix|width)\b(?![ \t]*[=:])/im.test(text),

  read(text, hints) {
    const entries = entriesIn(text);
    if (entries.length === 1) return readEntry(entries[0], hints);
    const names = entries.map(({ name }, i) => name?.slice(0, 60) ?? `cam${i}`);
    return joinCameras(
      entries.map((entry, i) => naming(names[i], () => readEntry(entry, hints))),
      new Set(names).size === names.length ? names : [],
    );
  },
};
