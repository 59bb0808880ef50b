// Imports that take more than one request.
import { Hono } from 'hono';
import { stream } from 'hono/streaming';
import * as z from 'zod';
import { LIMITS } from '../../core/base/limits.ts';
import { WindowVideo } from '../capture/window-video.ts';
import type { Lab } from '../lab/lab.ts';
import { startVideoImport } from '../lab/video-import.ts';
import { pendingFileSchema } from '../store/pending-files.ts';
import type { Arrivals } from '../transfer/arrivals.ts';
import { idParam, rgbaFrame, valid, withId } from './http.ts';

const promise = z.array(z.object({ sessionId: z.int(), files: z.array(pendingFileSchema).max(10 * LIMITS.views) }));
const oneFile = z.object({ name: z.string().optional(), bytes: idParam.optional() });
const windowVideo = z.object({
  file: pendingFileSchema,
  frameCount: z.int().min(0),
  framesPerSecond: z.number().positive(),
});

/** A browser holds back the start of a reply whose type it must guess. */
const LINES = 'application/x-ndjson';

export const importRoutes = (lab: Lab, arrivals: Arrivals) => {
  /** By session. Each has one import at a time. */
  const windowVideos = new Map<number, WindowVideo>();
  return (
    new Hono()
      // Lists the files that are about to be sent. The reply stays open while they are: whatever has not come when the
      // sender closes it, or is itself closed, is missing.
      .post('/', valid('json', promise), (c) => {
        const batches = c.req.valid('json');
        lab.atomically(() => {
          for (const { sessionId, files } of batches)
            if (files.length > 0) lab.pending.add(lab.sessions.get(sessionId).id, files);
        });
        const releases = batches.map(({ sessionId }) => lab.expectFiles(sessionId));
        c.header('Content-Type', LINES);
        return stream(c, async (reply) => {
          const closed = new Promise<void>((resolve) => reply.onAbort(resolve));
          await Promise.all([reply.writeln('{}'), closed]);
          for (const release of releases) release();
        });
      })
      .get('/session-files', (c) => c.json(arrivals.list()))
      .delete('/session-files/:key', (c) => {
        arrivals.dismiss(c.req.param('key'));
        return c.json({});
      })
      // Gives up on one missing file, or on all.
      .delete('/:id', withId, valid('query', oneFile), (c) => {
        const [{ id }, { name, bytes }] = [c.req.valid('param'), c.req.valid('query')];
        if (name === undefined) lab.pending.clear(id);
        else lab.pending.remove(id, { name, bytes: bytes ?? 0 });
        lab.changed(id);
        return c.json({});
      })
      // Each line of the reply is the index of a frame, which the window then sends. The reply ends with the job.
      .post('/:id/window-video', withId, valid('json', windowVideo), (c) => {
        const { id } = lab.sessions.get(c.req.valid('param').id);
        const { file, ...header } = c.req.valid('json');
        c.header('Content-Type', LINES);
        return stream(c, async (reply) => {
          const video = new WindowVideo(header, (index) => void reply.writeln(String(index)));
          reply.onAbort(() => video.abandon());
          const open = (): WindowVideo => {
            windowVideos.set(id, video);
            return video;
          };
          await new Promise<void>((onEnd) => void startVideoImport(lab, id, file, open, onEnd));
          if (windowVideos.get(id) === video) windowVideos.delete(id);
        });
      })
      // With no width, the video ends before the frame that was asked for.
      .post(
        '/:id/window-video/frame',
        withId,
        valid('query', z.object({ width: idParam.positive().optional() })),
        async (c) => {
          const { width } = c.req.valid('query');
          const frame = width ? rgbaFrame(await c.req.arrayBuffer(), width) : null;
          windowVideos.get(c.req.valid('param').id)?.deliver(frame);
          return c.json({});
        },
      )
  );
};
