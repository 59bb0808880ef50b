// Targets to draw and to print. The query describes the target, so a setting that is still being saved is not missed.
import { Hono } from 'hono';
import * as z from 'zod';
import { SHEET_FORMATS } from '../../core/io/files/sheet-file.ts';
import { DICTIONARY_NAMES } from '../../core/targets/common/dictionaries.ts';
import { fileStemOf, PAPERS, planPrint } from '../../core/targets/print-plan.ts';
import { targetSchema } from '../../core/targets/schema.ts';
import type { Lab } from '../lab/lab.ts';
import { offerAsFile, valid } from './http.ts';

const MEDIA_TYPES = { pdf: 'application/pdf', svg: 'image/svg+xml' };

function fromJson(text: unknown): unknown {
  try {
    return JSON.parse(String(text));
  } catch {
    return text;
  }
}

const printRequest = z.object({
  target: targetSchema,
  squareMm: z.number().positive().nullable(),
  paper: z.enum(PAPERS).nullable(),
  layout: z.enum(['current', 'legacy']),
});

export const targetRoutes = (lab: Lab) =>
  new Hono()
    .get('/markers/:dictionary', valid('param', z.object({ dictionary: z.enum(DICTIONARY_NAMES) })), async (c) => {
      const { bitsAcross, markers } = await lab.pool.run('dictionary', c.req.valid('param').dictionary);
      return c.json({ bitsAcross, markers: markers.map((bits) => [...bits]) });
    })
    .get(
      '/sheet',
      valid('query', z.object({ format: z.enum(SHEET_FORMATS), print: z.preprocess(fromJson, printRequest) })),
      async (c) => {
        const { format, print } = c.req.valid('query');
        const plan = planPrint(print);
        const bytes = await lab.pool.run('printTarget', { plan, format });
        offerAsFile(c, fileStemOf(plan), format);
        return c.body(bytes as Uint8Array<ArrayBuffer>, 200, { 'Content-Type': MEDIA_TYPES[format] });
      },
    );
