// Reads what `align --json` printed.
import * as z from 'zod';
import { InputError } from '../../core/base/errors.ts';
import { DIAL_LABELS, type Dial } from '../../core/estimate/alignment/dial.ts';
import type { Alignment } from '../../core/estimate/alignment/result.ts';
import { parseJson, validate } from '../../core/io/files/json-file.ts';
import { decodeText } from '../../core/io/files/text-file.ts';
import { parseFile } from '../terminal/files.ts';

const figure = z.number().nullable();
const pair = z.tuple([z.number(), z.number()]);
const dialSchema = z.looseObject({
  label: z.enum(DIAL_LABELS),
  value: pair,
  covariance: z.tuple([pair, pair]),
  repeatability: z.number().min(0),
});
const alignmentSchema = z.looseObject({
  verdict: z.enum(['pass', 'fail', 'inconclusive']),
  P: figure,
  epsilon: z.number(),
  offsetPx: figure,
  tolerancePx: z.number(),
  centered: z.boolean().nullable(),
  mirrorPose: z
    .looseObject({
      offsetMm: z.array(z.number()).nullable(),
      tolerance: z.looseObject({}),
      dials: z.array(dialSchema).optional(),
    })
    .nullable(),
  histogram: z.array(z.number()),
  advice: z.array(z.string()),
});

export function loadAlignment(path: string): Alignment {
  const what = 'result of "align --json"';
  return parseFile(path, (bytes) =>
    validate(alignmentSchema, parseJson(decodeText(bytes), what), what),
  ) as unknown as Alignment;
}

export function loadDials(path: string): Dial[] {
  const dials = loadAlignment(path).mirrorPose?.dials ?? [];
  if (dials.length === 0)
    throw new InputError(`${path}: It holds no reading of a mirror. Run "align" with --mirror, until its views fit.`);
  return dials;
}
