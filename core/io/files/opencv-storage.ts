// OpenCV's FileStorage, in its YAML, XML and JSON forms. Other tools' YAML and JSON are read by it too.
// Key names are only customary, so case, spaces and underscores are ignored.
import { XMLParser } from 'fast-xml-parser';
import * as z from 'zod';
import { InputError, messageOf } from '../../base/errors.ts';
import type { ImageSize } from '../../base/image/image.ts';
import { checkDepth, parseJson } from './json-file.ts';
import { formatFloat, formatFloats, parseYaml } from './yaml-file.ts';

export interface StoredMatrix {
  rows: number;
  values: number[];
}

const isRecord = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;
const plainKey = (key: string): string => key.toLowerCase().replace(/[_ ]/g, '');

function parseXml(text: string): unknown {
  if (/<!(DOCTYPE|ENTITY)/i.test(text)) throw new InputError('It declares XML entities, which OpenCV never does.');
  checkDepth(text.matchAll(/(<)[\w][^<>]*(?<!\/)>|<\//g));
  try {
    const parsed: unknown = new XMLParser({ processEntities: false, parseTagValue: false }).parse(text, true);
    return isRecord(parsed) && parsed.opencv_storage;
  } catch (thrown) {
    throw new InputError(`It is not valid XML (${messageOf(thrown).slice(0, 100)}).`);
  }
}

/** XML and printed arrays have lists as text. XML has sequences as elements named "_". */
function flatten(value: unknown): unknown[] {
  if (typeof value === 'string')
    return value
      .split(/[\s[\]]+|,(?=\s)/)
      .filter(Boolean)
      .map(Number);
  if (Array.isArray(value)) return value.flatMap(flatten);
  return isRecord(value) && (value.data ?? value._) !== undefined ? flatten(value.data ?? value._) : [value];
}

function numbersIn(value: unknown, key: string): number[] {
  const values = flatten(value);
  if (!values.every((each): each is number => Number.isFinite(each)))
    throw new InputError(`${key} holds something other than numbers.`);
  return values;
}

function parseDocument(text: string): unknown {
  const start = text.trimStart();
  if (start.startsWith('<')) return parseXml(start);
  // JSON that was edited by hand may have lines of comment, and a comma after a last item.
  const json = start.replace(/^[ \t]*\/\/.*/gm, '');
  if (!/^[[\s]*\{\s*"/.test(json)) return parseYaml(text);
  checkDepth(json.replace(/"[^"\n]*"/g, '').matchAll(/([[{])|[\]}]/g));
  return parseJson(json.replace(/,(?=\s*[\]}])/g, ''), 'camera file');
}

/** A group has keys of its own. A matrix, with its `data`, is none. */
const isGroup = (value: unknown): value is Record<string, unknown> =>
  isRecord(value) &&
  !('data' in value || '_' in value) &&
  (!Array.isArray(value) || value.some((item) => isRecord(item) && !Array.isArray(item)));

const SIZE_KEYS = [
  'image_size',
  'cameraResolution',
  'resolution',
  'img_size',
  'frame_size',
  'DIM',
  'image_shape',
  'img_shape',
];
const sizeSchema = z.tuple([z.int().positive(), z.int().positive()]);

export class Storage {
  private readonly root: Record<string, unknown>;
  private readonly entries: Map<string, unknown>;

  /** From a file's text, or from what was parsed of it. */
  constructor(source: string | Record<string, unknown>) {
    const root = typeof source === 'string' ? parseDocument(source) : source;
    this.root = isRecord(root) ? root : {};
    this.entries = new Map(Object.entries(this.root).map(([key, value]) => [plainKey(key), value]));
  }

  private valueUnder(keys: string[]): unknown {
    const key = this.find(...keys);
    return key === undefined ? undefined : this.entries.get(plainKey(key));
  }

  /** The group under the first of the keys that has one. */
  child(...keys: string[]): Storage | undefined {
    const group = keys.map((key) => this.valueUnder([key])).find(isGroup);
    return group && new Storage(group);
  }

  children(): [key: string, Storage][] {
    return Object.entries(this.root).flatMap(([key, value]) => (isGroup(value) ? [[key, new Storage(value)]] : []));
  }

  /** The entries whose keys start so, without that start. */
  under(prefix: string): Storage {
    const start = plainKey(prefix);
    const own = [...this.entries].filter(([key]) => key.startsWith(start));
    return new Storage(Object.fromEntries(own.map(([key, value]) => [key.slice(start.length), value])));
  }

  /** Whether a key holds a list or a matrix, and not one number or a group. */
  holdsList(key: string): boolean {
    const value = this.valueUnder([key]);
    return typeof value === 'string' ? /\d/.test(value) && /\S\s+\S/.test(value) : isRecord(value) && !isGroup(value);
  }

  /** The first of the keys that the file has. */
  find(...keys: string[]): string | undefined {
    return keys.find((key) => this.entries.has(plainKey(key)));
  }

  numbers(...keys: string[]): number[] | undefined {
    const key = this.find(...keys);
    return key === undefined ? undefined : numbersIn(this.entries.get(plainKey(key)), key);
  }

  /** As `numbers`, for what a camera can do without: undefined when they are unusable. */
  soundNumbers(...keys: string[]): number[] | undefined {
    const values = flatten(this.valueUnder(keys));
    return values.every((each): each is number => Number.isFinite(each)) ? values : undefined;
  }

  needed(...keys: string[]): number[] {
    const values = this.numbers(...keys);
    if (!values) throw new InputError(`It lacks ${keys.join(' or ')}.`);
    return values;
  }

  number(key: string): number | undefined {
    const values = this.numbers(key);
    if (values && values.length !== 1) throw new InputError(`${key} must be one number.`);
    return values?.[0];
  }

  /** One number for each key, all of which must be there. `keys` has spaces between. */
  each(keys: string): number[] {
    return keys.split(' ').map((key) => this.number(key) ?? this.needed(key)[0]);
  }

  /** OpenCV 4 writes 1 or 0, and OpenCV 5 true or false. */
  flag(...keys: string[]): boolean | undefined {
    const value = this.valueUnder(keys);
    if (typeof value === 'boolean') return value;
    if (typeof value === 'string' && /^(true|false|yes|no)$/i.test(value)) return /^[ty]/i.test(value);
    return isRecord(value) || value === null ? undefined : this.numbers(...keys)?.some((each) => each !== 0);
  }

  text(...keys: string[]): string | undefined {
    const value = this.valueUnder(keys);
    return typeof value === 'string'
      ? value
          .replace(/^"(.*)"$/, '$1')
          .trim()
          .toLowerCase()
      : undefined;
  }

  /** The rows of a matrix, or the items of a sequence. */
  rows(key: string): number[][] {
    const value = this.entries.get(plainKey(key));
    const items = isRecord(value) && '_' in value ? [value._].flat() : value;
    if (Array.isArray(items)) return items.map((item) => numbersIn(item, key));
    const [values, count] = [numbersIn(value, key), isRecord(value) ? Number(value.rows) : NaN];
    const width = values.length / count;
    if (!Number.isInteger(width) || width < 1)
      throw new InputError(`${key} does not have the rows that it says it has.`);
    return Array.from({ length: count }, (_, row) => values.slice(row * width, (row + 1) * width));
  }

  /** As a pair, as text such as "640x480", as a group, or under a key for each side. A shape's channels are dropped. */
  imageSize(...keys: string[]): ImageSize | undefined {
    const sides = (storage?: Storage): unknown[] => [
      storage?.soundNumbers('image_width', 'width', 'img_width', 'frame_width', 'w', 'cols')?.at(0),
      storage?.soundNumbers('image_height', 'height', 'img_height', 'frame_height', 'h', 'rows')?.at(0),
    ];
    const pairs = [...keys, ...SIZE_KEYS].map((key) => {
      const listed = this.soundNumbers(key) ?? this.text(key)?.split(/[x×]/).map(Number) ?? sides(this.child(key));
      return listed.length === 3 && key.endsWith('shape') ? listed.slice(0, 2).reverse() : listed;
    });
    // Keys for each side leave no doubt of the order, so they come before all but OpenCV's own names.
    return pairs
      .toSpliced(keys.length + 3, 0, sides(this))
      .map((pair) => sizeSchema.safeParse(pair).data)
      .find(Boolean);
  }
}

/** Text must be the product's own words, and a plain number is written as a whole one. */
export type StoredValue = string | number | { float: number } | StoredMatrix;

export function formatStorage(entries: readonly [key: string, value: StoredValue][], form: 'yaml' | 'xml'): string {
  const lines = entries.map(([key, value]) => {
    if (typeof value !== 'object' || 'float' in value) {
      const text = typeof value === 'object' ? formatFloat(value.float) : value;
      return form === 'xml' ? `<${key}>${text}</${key}>` : `${key}: ${text}`;
    }
    const { rows, values } = value;
    const cols = values.length / rows;
    return form === 'xml'
      ? `<${key} type_id="opencv-matrix">\n  <rows>${rows}</rows>\n  <cols>${cols}</cols>\n` +
          `  <dt>d</dt>\n  <data>${values.map(formatFloat).join(' ')}</data></${key}>`
      : `${key}: !!opencv-matrix\n   rows: ${rows}\n   cols: ${cols}\n   dt: d\n   data: ${formatFloats(values)}`;
  });
  const all =
    form === 'xml'
      ? ['<?xml version="1.0"?>', '<opencv_storage>', ...lines, '</opencv_storage>']
      : ['%YAML:1.0', '---', ...lines];
  return `${all.join('\n')}\n`;
}
