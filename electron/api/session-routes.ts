import { Hono } from 'hono';
import * as z from 'zod';
import { JOBS } from '../../core/assess/conformity/jobs.ts';
import { InputError } from '../../core/base/errors.ts';
import { MAX_CAMERAS, MIN_CAMERAS } from '../../core/estimate/rig/result.ts';
import { formatMountFile } from '../../core/io/files/mount-file.ts';
import { formatPoints } from '../../core/io/files/points-file.ts';
import { specSchema } from '../../core/io/spec/schema.ts';
import { SIMULATED_KINDS } from '../../core/simulate/cameras.ts';
import { SIMULATED_RIG_KINDS } from '../../core/simulate/rigs.ts';
import { SCENE_SAMPLE_KINDS } from '../../core/simulate/stand.ts';
import { startDetection } from '../lab/detection.ts';
import { importFile } from '../lab/file-import.ts';
import { everyView } from '../lab/inputs.ts';
import type { Lab } from '../lab/lab.ts';
import { showsMirror } from '../lab/observations.ts';
import { addCamera, createRig } from '../lab/rigs.ts';
import { createRigSample, createSample, createSceneSample, createSimulatedRig } from '../lab/samples.ts';
import { splitIntoRig } from '../lab/split-frames.ts';
import { splitSession } from '../lab/split-session.ts';
import { createNextUnit, createUnit } from '../lab/units.ts';
import { updateSettings, withSpecApplied } from '../lab/update-settings.ts';
import { importUploadedVideo } from '../lab/video-import.ts';
import { JOB_KINDS, STARTABLE_JOBS, STARTERS } from '../results/jobs.ts';
import { sessionState, sessionSummaries } from '../results/state.ts';
import { standingOf } from '../results/standing.ts';
import { pendingFileSchema } from '../store/pending-files.ts';
import { NotFoundError } from '../store/not-found.ts';
import { settingsSchema } from '../store/settings.ts';
import type { Arrivals } from '../transfer/arrivals.ts';
import { idParam, offerAsFile, valid, withId } from './http.ts';

const withSettings = valid('json', settingsSchema.partial());
const withRemoved = valid('json', z.object({ removed: z.boolean() }));
const nameQuery = z.object({ name: z.string().min(1).max(255) });
const { name: label } = settingsSchema.shape;
const partCount = z.int().min(1).max(MAX_CAMERAS);
const cameraNames = z.array(label).min(MIN_CAMERAS).max(MAX_CAMERAS);
const unitRequest = z.object({
  job: z.enum(JOBS),
  spec: specSchema.nullish(),
  name: label.optional(),
  serial: label.optional(),
  cameras: cameraNames.optional(),
});
const rigRequest = z.union([
  z.object({ name: label, cameras: cameraNames }),
  z.object({ kind: z.enum(SIMULATED_RIG_KINDS), photos: z.boolean() }),
]);

export const sessionRoutes = (lab: Lab, arrivals: Arrivals) =>
  new Hono()
    .use('/:id/*', async (c, next) => {
      await next();
      if (c.req.method !== 'GET') lab.changed(Number(c.req.param('id')));
    })
    .get('/', (c) => c.json(sessionSummaries(lab)))
    .post('/', withSettings, (c) => c.json({ id: lab.sessions.create(withSpecApplied(c.req.valid('json'))) }))
    .post('/unit', valid('json', unitRequest), (c) => c.json({ id: createUnit(lab, c.req.valid('json')) }))
    .post('/sample', valid('json', z.object({ kind: z.enum([...SIMULATED_KINDS, ...SCENE_SAMPLE_KINDS]) })), (c) => {
      const { kind } = c.req.valid('json');
      return c.json({
        id: kind === 'sweep' || kind === 'walk' ? createSceneSample(lab, kind) : createSample(lab, kind),
      });
    })
    .post('/rig', valid('json', rigRequest), (c) => {
      const request = c.req.valid('json');
      if ('cameras' in request) return c.json({ id: createRig(lab, { name: request.name }, request.cameras) });
      const { kind, photos } = request;
      return c.json({ id: photos ? createRigSample(lab, kind) : createSimulatedRig(lab, kind, 'bench') });
    })
    .post('/import', valid('query', nameQuery.extend({ key: z.uuid().optional() })), async (c) => {
      const { name, key } = c.req.valid('query');
      return c.json({ id: await arrivals.upload(name, c.req.raw, key) });
    })
    .post('/:id/next', withId, valid('json', z.object({ serial: label })), (c) => {
      const { id } = c.req.valid('param');
      return c.json({ id: createNextUnit(lab, id, standingOf(lab, id).job, c.req.valid('json').serial) });
    })
    .get('/:id/mirror-seen', withId, async (c) =>
      c.json({ seen: await showsMirror(lab, c.req.valid('param').id, c.req.raw.signal) }),
    )
    .post('/:id/cameras', withId, (c) => c.json({ id: addCamera(lab, c.req.valid('param').id) }))
    .post('/:id/split', withId, valid('json', z.object({ viewIds: z.array(z.int()) })), (c) =>
      c.json({ id: splitSession(lab, c.req.valid('param').id, c.req.valid('json').viewIds) }),
    )
    .post('/:id/rig', withId, valid('json', z.object({ split: z.tuple([partCount, partCount]) })), async (c) =>
      c.json(await splitIntoRig(lab, c.req.valid('param').id, c.req.valid('json').split)),
    )
    .get('/:id', withId, (c) => {
      const { id } = c.req.valid('param');
      // Photos that were still waiting when the app was closed are taken up again, but not ones that the user cancelled.
      if (!lab.jobs.statuses(id).detection) startDetection(lab, id);
      return c.json(sessionState(lab, id));
    })
    .delete('/:id', withId, (c) => {
      const { id, removed } = lab.sessions.get(c.req.valid('param').id);
      if (!removed) throw new InputError('Only a removed session can be erased.');
      for (const each of [{ id }, ...lab.sessions.camerasOf(id, { withRemoved: true })])
        for (const kind of JOB_KINDS) lab.jobs.cancel(each.id, kind);
      lab.sessions.erase(id);
      return c.json({});
    })
    .patch('/:id/settings', withId, withSettings, (c) => {
      const { id } = c.req.valid('param');
      updateSettings(lab, id, c.req.valid('json'));
      return c.json(sessionState(lab, id));
    })
    .put('/:id/removed', withId, withRemoved, (c) => {
      lab.sessions.setRemoved(c.req.valid('param').id, c.req.valid('json').removed);
      return c.json({});
    })
    .post('/:id/files', withId, valid('query', nameQuery), async (c) => {
      const { id } = lab.sessions.get(c.req.valid('param').id);
      const bytes = new Uint8Array(await c.req.arrayBuffer());
      return c.json({ added: importFile(lab, id, c.req.valid('query').name, bytes) });
    })
    .post('/:id/video', withId, valid('query', pendingFileSchema.pick({ name: true, shows: true })), async (c) => {
      const { id } = lab.sessions.get(c.req.valid('param').id);
      await importUploadedVideo(lab, id, c.req.valid('query'), c.req.raw);
      return c.json({});
    })
    .put('/:id/views/:viewId/removed', valid('param', z.object({ id: idParam, viewId: idParam })), withRemoved, (c) => {
      const { id, viewId } = c.req.valid('param');
      lab.views.setRemoved(id, viewId, c.req.valid('json').removed);
      return c.json({});
    })
    .get('/:id/points.csv', withId, (c) => {
      const { id, settings } = lab.sessions.get(c.req.valid('param').id);
      offerAsFile(c, settings.name, 'csv');
      return c.body(formatPoints(everyView(lab.inputs(id))), 200, { 'Content-Type': 'text/csv; charset=utf-8' });
    })
    .get('/:id/mount.json', withId, (c) => {
      const { name, mount } = lab.sessions.get(c.req.valid('param').id).settings;
      if (!mount) throw new NotFoundError('No screw has been taught in this session.');
      offerAsFile(c, `${name} mount`, 'json');
      return c.body(formatMountFile(mount), 200, { 'Content-Type': 'application/json' });
    })
    .post('/:id/jobs/:kind', valid('param', z.object({ id: idParam, kind: z.enum(STARTABLE_JOBS) })), (c) => {
      const { id, kind } = c.req.valid('param');
      STARTERS[kind](lab, lab.sessions.get(id).id);
      return c.json({});
    })
    .delete('/:id/jobs/:kind', valid('param', z.object({ id: idParam, kind: z.enum(JOB_KINDS) })), (c) => {
      const { id, kind } = c.req.valid('param');
      lab.jobs.cancel(id, kind);
      return c.json({});
    });
