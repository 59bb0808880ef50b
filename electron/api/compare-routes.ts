import { Hono } from 'hono';
import * as z from 'zod';
import { cameraSchema, checkParameters } from '../../core/io/files/camera-schema.ts';
import type { Lab } from '../lab/lab.ts';
import { cameraHistory, verifySession } from '../results/history.ts';
import { valid } from './http.ts';

const comparison = z.object({
  first: cameraSchema,
  second: cameraSchema,
  tolerancePx: z.number().positive().optional(),
});

export const compareRoutes = (lab: Lab) =>
  new Hono()
    .post('/comparisons', valid('json', comparison), async (c) => {
      const { first, second, tolerancePx } = c.req.valid('json');
      [first, second].forEach(checkParameters);
      return c.json(await lab.pool.call('diffCameras', [first, second, tolerancePx]));
    })
    .post('/verifications', valid('json', z.object({ sessionId: z.int(), camera: cameraSchema })), async (c) => {
      const { sessionId, camera } = c.req.valid('json');
      checkParameters(camera);
      return c.json(await verifySession(lab, sessionId, camera));
    })
    .get('/history', valid('query', z.object({ serial: z.string().max(200) })), async (c) =>
      c.json(await cameraHistory(lab, c.req.valid('query').serial)),
    );
