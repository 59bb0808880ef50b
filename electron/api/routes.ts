import { Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { streamSSE } from 'hono/streaming';
import { InputError } from '../../core/base/errors.ts';
import { codeOf, explain, knownCause } from '../failures.ts';
import type { Lab } from '../lab/lab.ts';
import type { LiveDesk } from '../live/desk.ts';
import { NotFoundError } from '../store/not-found.ts';
import type { Arrivals } from '../transfer/arrivals.ts';
import { batchRoutes } from './batch-routes.ts';
import { compareRoutes } from './compare-routes.ts';
import { exportRoutes } from './export-routes.ts';
import { importRoutes } from './import-routes.ts';
import { withinLimits } from './limits.ts';
import { liveRoutes } from './live-routes.ts';
import { rectifyRoutes } from './rectify-routes.ts';
import { resultRoutes } from './result-routes.ts';
import { sceneRoutes } from './scene-routes.ts';
import { sessionRoutes } from './session-routes.ts';
import { specRoutes } from './spec-routes.ts';
import { targetRoutes } from './target-routes.ts';

export const apiRoutes = (lab: Lab, desk: LiveDesk, arrivals: Arrivals) =>
  new Hono()
    .use(withinLimits)
    .route('/sessions', sessionRoutes(lab, arrivals))
    .route('/specs', specRoutes(lab))
    .route('/imports', importRoutes(lab, arrivals))
    .route('/', exportRoutes(lab))
    .route('/', batchRoutes(lab))
    .route('/live', liveRoutes(desk))
    .route('/', resultRoutes(lab))
    .route('/', sceneRoutes(lab))
    .route('/', compareRoutes(lab))
    .route('/targets', targetRoutes(lab))
    .route('/calibrations', rectifyRoutes(lab))
    // An event only names the session that changed. The interface then asks for its state, so none can be missed.
    .get('/events', (c) =>
      streamSSE(c, async (stream) => {
        const send = (sessionId: number): void => void stream.writeSSE({ data: String(sessionId) });
        const sendArrivals = (): void => void stream.writeSSE({ event: 'arrivals', data: '' });
        const sendSpecs = (): void => void stream.writeSSE({ event: 'specs', data: '' });
        lab.events.on('change', send).on('arrivals', sendArrivals).on('specs', sendSpecs);
        await stream.writeSSE({ event: 'ready', data: '' });
        if (!stream.aborted) await new Promise<void>((resolve) => stream.onAbort(resolve));
        lab.events.off('change', send).off('arrivals', sendArrivals).off('specs', sendSpecs);
      }),
    )
    .onError((error, c) => {
      if (error instanceof InputError || error instanceof HTTPException) return c.json({ error: error.message }, 400);
      if (error instanceof NotFoundError) return c.json({ error: error.message }, 404);
      // A page that is reloaded in the middle of a request is no fault of the lab's.
      if (!knownCause(error) && codeOf(error) !== 'ECONNRESET') console.error(error);
      return c.json({ error: explain(error) }, 500);
    });

export type Api = ReturnType<typeof apiRoutes>;
