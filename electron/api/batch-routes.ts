import { Hono } from 'hono';
import * as z from 'zod';
import { JOBS } from '../../core/assess/conformity/jobs.ts';
import { formatBatchTable } from '../../core/io/spec/batch-table.ts';
import type { Lab } from '../lab/lab.ts';
import { batchOf, finishUnit } from '../results/batch.ts';
import { offerAsFile, valid, withId } from './http.ts';

const withSpecName = valid('query', z.object({ job: z.enum(JOBS), name: z.string().max(200) }));

export const batchRoutes = (lab: Lab) =>
  new Hono()
    .get('/batch', withSpecName, (c) => c.json(batchOf(lab, c.req.valid('query').job, c.req.valid('query').name)))
    .get('/batch/units.csv', withSpecName, (c) => {
      const { job, name } = c.req.valid('query');
      offerAsFile(c, name, 'csv');
      return c.body(formatBatchTable(batchOf(lab, job, name).units), 200, {
        'Content-Type': 'text/csv; charset=utf-8',
      });
    })
    .post('/sessions/:id/finish', withId, async (c) => {
      await finishUnit(lab, lab.sessions.get(c.req.valid('param').id).id, c.req.raw.signal);
      return c.json({});
    });
