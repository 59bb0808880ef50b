// A spec as files, sessions and routes hold it. It is strict: a misspelt limit that was passed over would pass any unit.
import * as z from 'zod';
import { JOBS } from '../../assess/conformity/jobs.ts';
import { QUANTITIES, quantitiesOf, type QuantityName } from '../../assess/conformity/quantities.ts';
import type { Limit, Spec } from '../../assess/conformity/spec.ts';
import { MODEL_NAMES } from '../../camera/models/registry.ts';
import { mirrorSchema } from '../../estimate/alignment/mirror/shape.ts';
import { targetSchema } from '../../targets/schema.ts';
import { FORMAT_NAMES } from '../interchange/registry.ts';

const positive = z.number().positive();
const side = z.int().min(1).max(100_000);
const limitSchema = z.strictObject({
  min: z.number().min(0).nullish(),
  max: positive.nullish(),
  percentOfDiagonal: z.boolean().optional(),
});

/** Null when the limit makes sense. */
function faultOfLimit(name: QuantityName, { min, max, percentOfDiagonal }: Limit): string | null {
  const { sides, scalesWithImage } = QUANTITIES[name];
  const given = Object.entries({ min, max }).flatMap(([key, bound]) => (bound === undefined ? [] : key));
  // A least value of zero limits nothing, and is a natural thing to write beside a greatest.
  const binding = given.filter((key) => key !== 'min' || min !== 0);
  if (given.length === 0) return `give ${sides.join(' or ')}`;
  if (binding.some((key) => !sides.some((each) => each === key) && !(name === 'coverage' && max === 1)))
    return `it takes only ${sides[0]}`;
  if (sides[0] === 'max' && max === undefined) return 'give max';
  if (min !== undefined && max !== undefined && min > max) return 'min is above max';
  if (percentOfDiagonal && !scalesWithImage) return 'it cannot be a percentage of the diagonal';
  return name === 'coverage' && (min ?? 0) > 1 ? 'write a fraction, such as 0.6 for 60%' : null;
}

const limitsSchema = z.record(
  z.string(),
  limitSchema.transform(({ min, max, ...rest }): Limit => ({
    ...(typeof min === 'number' && { min }),
    ...(typeof max === 'number' && { max }),
    ...rest,
  })),
);

export const specSchema: z.ZodType<Spec, Spec> = z
  .strictObject({
    name: z.string().trim().min(1, 'give the spec a name').max(200),
    job: z.enum(JOBS),
    imageSize: z.tuple([side, side]).optional(),
    target: targetSchema.optional(),
    squareMm: positive.optional(),
    squareHeightMm: positive.optional(),
    pixelSizeUm: positive.optional(),
    model: z.enum(['auto', ...MODEL_NAMES]).optional(),
    mirror: mirrorSchema.optional(),
    export: z.enum(FORMAT_NAMES).optional(),
    limits: limitsSchema,
  })
  .superRefine(({ job, limits, mirror, squareMm, squareHeightMm }, context) => {
    const fault = (message: string, ...path: string[]): void => context.addIssue({ code: 'custom', message, path });
    const known = quantitiesOf(job);
    for (const [key, limit] of Object.entries(limits)) {
      const name = known.find((each) => each === key);
      const message = name ? faultOfLimit(name, limit) : `a ${job} spec can limit only ${known.join(', ')}`;
      if (message) fault(message, 'limits', key);
    }
    if (Object.keys(limits).length === 0) fault('give at least one, or every unit would pass', 'limits');
    if (mirror && job !== 'mirror') fault('only a mirror spec has one', 'mirror');
    if (squareHeightMm && !squareMm) fault('give squareMm too', 'squareHeightMm');
  });
