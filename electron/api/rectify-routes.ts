// Rectified pictures at full resolution, from the viewpoint saved in the session. Previews are drawn in the window.
import { Hono } from 'hono';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { Readable } from 'node:stream';
import * as z from 'zod';
import { messageOf } from '../../core/base/errors.ts';
import { pngNames, stemOf } from '../../core/base/file-names.ts';
import { frameField, naturalWidthPx } from '../../core/camera/rectify/framing.ts';
import type { Lab } from '../lab/lab.ts';
import { startVideoRectification } from '../lab/rectified-videos.ts';
import { CALIBRATION } from '../results/kinds/calibration.ts';
import { found } from '../store/not-found.ts';
import type { SessionRecord } from '../store/sessions.ts';
import type { NamedFile } from '../transfer/zip.ts';
import type { Rectification } from '../workers/picture-tasks.ts';
import { idParam, offerAsFile, sendZip, valid, withId } from './http.ts';

function plan(lab: Lab, calibrationId: number): { session: SessionRecord; job: Rectification & { shade: boolean } } {
  const { sessionId, data } = lab.results.get(calibrationId, CALIBRATION);
  const { model, imageSize, parameters, observedAnglesDeg, region } = data;
  const camera = { model, imageSize, parameters, observedAnglesDeg, region };
  const session = lab.sessions.get(sessionId);
  const viewpoint = frameField(camera, session.settings.viewpoint);
  return {
    session,
    job: { camera, viewpoint, widthPx: naturalWidthPx(camera, viewpoint), shade: false },
  };
}

async function* rectifyAll(lab: Lab, { session, job }: ReturnType<typeof plan>): AsyncGenerator<NamedFile> {
  const photos = lab.views
    .list(session.id)
    .filter(({ removed, points, tracked, finding }) => !removed && !points && (!tracked || finding));
  const names = pngNames(photos.map(({ name }) => name));
  const skipped: string[] = [];
  for (const [i, { id, name }] of photos.entries()) {
    try {
      yield [names[i], (await lab.pool.run('rectify', { ...job, bytes: lab.views.photo(id).bytes })).png];
    } catch (thrown) {
      skipped.push(`${name}: ${messageOf(thrown)}\n`);
    }
  }
  if (skipped.length > 0) yield ['skipped.txt', Buffer.from(skipped.join(''))];
}

export const rectifyRoutes = (lab: Lab) =>
  new Hono()
    .get('/:id/rectified/:viewId', valid('param', z.object({ id: idParam, viewId: idParam })), async (c) => {
      const { job } = plan(lab, c.req.valid('param').id);
      const { name, bytes } = lab.views.photo(c.req.valid('param').viewId);
      const { png } = await lab.pool.run('rectify', { ...job, bytes });
      offerAsFile(c, `${stemOf(name)} ${job.viewpoint.projection}`, 'png');
      return c.body(png, 200, { 'Content-Type': 'image/png' });
    })
    .get('/:id/rectified.zip', withId, (c) => {
      const planned = plan(lab, c.req.valid('param').id);
      return sendZip(
        c,
        `${planned.session.settings.name} ${planned.job.viewpoint.projection}`,
        rectifyAll(lab, planned),
      );
    })
    .post('/:id/video', withId, valid('query', z.object({ name: z.string().min(1).max(255) })), async (c) => {
      const { session, job } = plan(lab, c.req.valid('param').id);
      await startVideoRectification(lab, session.id, c.req.valid('query').name, c.req.raw, job);
      return c.json({});
    })
    .get('/:id/video.mp4', withId, async (c) => {
      const { sessionId } = lab.results.get(c.req.valid('param').id, CALIBRATION);
      const { name, path } = found(lab.rectifiedVideos.get(sessionId), 'video');
      offerAsFile(c, `${stemOf(name)} rectified`, 'mp4');
      return c.body(Readable.toWeb(createReadStream(path)) as ReadableStream, 200, {
        'Content-Type': 'video/mp4',
        'Content-Length': String((await stat(path)).size),
      });
    })
    .get('/:id/maps.zip', withId, async (c) => {
      const { session, job } = plan(lab, c.req.valid('param').id);
      return sendZip(c, `${session.settings.name} maps`, Object.entries(await lab.pool.run('remapFiles', job)));
    });
