// Kalibr's target files, and Basalt's, which have the same keys in JSON.
import * as z from 'zod';
import { InputError } from '../../base/errors.ts';
import { TARGET_KINDS, type Target } from '../../targets/registry.ts';
import { checkTarget } from '../../targets/target.ts';
import { validate } from './json-file.ts';
import { decodeDocument } from './text-file.ts';
import { parseYaml } from './yaml-file.ts';

const READERS = TARGET_KINDS.flatMap(({ kalibr }) => kalibr ?? []);

const millimetres = (length: number): number => Number((1000 * length).toPrecision(12));

export function isTargetFile(text: string): boolean {
  return new RegExp(`\\b(target_type|${READERS.map(({ key }) => key).join('|')})\\b`).test(text);
}

export function parseTargetFile(bytes: Uint8Array): { board: Target; squareMm: number; squareHeightMm?: number } {
  const value = parseYaml(decodeDocument(bytes));
  const read = <Value>(schema: z.ZodType<Value>): Value => validate(schema, value, 'target file');
  const fields = read(z.looseObject({ target_type: z.string().nullish() }));
  const type = fields.target_type?.trim();
  const reader = READERS.find((each) => (type ? each.type === type.toLowerCase() : each.key in fields));
  if (!reader) {
    const cause = type ? `Its target_type is "${type.slice(0, 40)}"` : 'It has no target_type';
    throw new InputError(`${cause}. These are read: ${READERS.map((each) => each.type).join(', ')}.`);
  }
  const { target, squareMetres, heightMetres } = reader.parse(z, read);
  return {
    board: checkTarget(target),
    squareMm: millimetres(squareMetres),
    ...(heightMetres && { squareHeightMm: millimetres(heightMetres) }),
  };
}
