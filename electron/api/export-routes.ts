// What leaves the lab: cameras in other tools' formats, certificates and whole sessions.
import { Hono } from 'hono';
import { ReadableStream as NodeStream } from 'node:stream/web';
import * as z from 'zod';
import { ALL_MODEL_NAMES } from '../../core/camera/models/registry.ts';
import { ownSet } from '../../core/io/interchange/boresight.ts';
import { namesForTexts, type Conversion } from '../../core/io/interchange/convert.ts';
import { FORMAT_NAMES, formatNamed } from '../../core/io/interchange/registry.ts';
import type { Lab } from '../lab/lab.ts';
import { factsOfSession } from '../results/certificate.ts';
import { CALIBRATION } from '../results/kinds/calibration.ts';
import { RIG } from '../results/kinds/rig.ts';
import { exportSession } from '../transfer/export.ts';
import { CERTIFICATE_FORMATS } from '../workers/export-tasks.ts';
import { idParam, offerAsFile, sendZip, valid, withId } from './http.ts';

const numberList = z.string().transform((text) => text.split(',').map(Number));
const conversionQuery = z.object({
  kind: z.enum(['calibration', 'rig']),
  id: idParam,
  to: z.enum(FORMAT_NAMES),
  maxAngleDeg: z.coerce.number<string>().min(1).max(180).optional(),
  model: z.enum(ALL_MODEL_NAMES).optional(),
  crop: numberList.pipe(z.tuple([z.int(), z.int(), z.int(), z.int()])).optional(),
  resize: numberList.pipe(z.tuple([z.int(), z.int()])).optional(),
});
const withConversion = valid('query', conversionQuery);

async function convert(
  lab: Lab,
  { kind, id, to, ...options }: z.infer<typeof conversionQuery>,
): Promise<Conversion & { name: string }> {
  const { sessionId, data } = kind === 'rig' ? lab.results.get(id, RIG) : lab.results.get(id, CALIBRATION);
  const { name, camera, serial } = lab.sessions.get(sessionId).settings;
  const set = ownSet({ ...data, camera: camera || undefined, serial: serial || undefined });
  return { name, ...(await lab.pool.run('convert', { set, to, options })) };
}

export const exportRoutes = (lab: Lab) =>
  new Hono()
    .get('/conversion', withConversion, async (c) => {
      const { cameras, warnings } = await convert(lab, c.req.valid('query'));
      return c.json({
        warnings,
        cameras: cameras.map(({ camera, maxErrorPx, refitted, fieldDeg, source }) => ({
          source,
          model: camera.model,
          imageSize: camera.imageSize,
          maxErrorPx,
          refitted,
          fieldDeg,
        })),
      });
    })
    .get('/conversion/file', withConversion, async (c) => {
      const { name, texts } = await convert(lab, c.req.valid('query'));
      const { label, extension } = formatNamed(c.req.valid('query').to);
      const names = namesForTexts(`camera.${extension}`, texts.length);
      if (texts.length > 1)
        return sendZip(
          c,
          `${name} ${label}`,
          texts.map((text, i) => [names[i], Buffer.from(text)]),
        );
      offerAsFile(c, label === 'Boresight' ? name : `${name} ${label}`, extension);
      return c.body(texts[0], 200, { 'Content-Type': 'application/octet-stream' });
    })
    .get(
      '/sessions/:id/certificate',
      withId,
      valid('query', z.object({ format: z.enum(CERTIFICATE_FORMATS), resultId: idParam.optional() })),
      async (c) => {
        const [{ id }, { format, resultId }] = [c.req.valid('param'), c.req.valid('query')];
        const bytes = await lab.pool.run('certificate', { facts: factsOfSession(lab, id, resultId), format });
        offerAsFile(c, `${lab.sessions.get(id).settings.name} certificate`, format);
        return c.body(bytes as Uint8Array<ArrayBuffer>, 200, {
          'Content-Type': format === 'pdf' ? 'application/pdf' : 'text/html; charset=utf-8',
        });
      },
    )
    .get('/sessions/:id/session.boresight', withId, (c) => {
      const { id, settings } = lab.sessions.get(c.req.valid('param').id);
      offerAsFile(c, settings.name, 'boresight');
      return c.body(NodeStream.from(exportSession(lab, id)) as ReadableStream, 200, {
        'Content-Type': 'application/zip',
      });
    });
