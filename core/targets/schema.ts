import * as z from 'zod';
import { TARGET_KINDS, type Target } from './registry.ts';
import { faultOf } from './target.ts';

/** A target as sessions store it and the lab's routes take it. */
export const targetSchema: z.ZodType<Target, Target> = z
  .union(TARGET_KINDS.map((kind) => kind.schema(z)))
  .superRefine((target, context) => {
    const fault = faultOf(target);
    if (fault) context.addIssue(fault);
  });
