// Small pieces that the routes share.
import { zValidator } from '@hono/zod-validator';
import type { Context, ValidationTargets } from 'hono';
import { stream } from 'hono/streaming';
import * as z from 'zod';
import { InputError } from '../../core/base/errors.ts';
import type { Photo } from '../../core/base/image/photo.ts';
import { zipOf, type NamedFile } from '../transfer/zip.ts';

/** Validates one part of a request. A failure reads like any other fault in the input. */
export const valid = <Target extends keyof ValidationTargets, Schema extends z.ZodType>(
  target: Target,
  schema: Schema,
) =>
  zValidator(target, schema, (result) => {
    if (result.success) return;
    const [{ path, message }] = result.error.issues;
    throw new InputError(`${path.join('.') || 'The request'}: ${message}.`);
  });

export const idParam = z.coerce.number<string>().int();
export const withId = valid('param', z.object({ id: idParam }));

/** A frame that the window has sent. */
export function rgbaFrame(body: ArrayBuffer, width: number): Photo {
  const height = body.byteLength / (4 * width);
  if (!Number.isInteger(height) || height < 1) throw new InputError(`The frame is not RGBA of width ${width}.`);
  return { width, height, channels: 4, samples: new Uint8Array(body), fullScale: 255 };
}

/** What a stored id names never changes, since ids are not reused. */
export function immutable(c: Context, bytes: Uint8Array, type: string): Response {
  return c.body(bytes as Uint8Array<ArrayBuffer>, 200, {
    'Content-Type': type,
    'Cache-Control': 'private, max-age=86400, immutable',
  });
}

/** `stem` is the user's text, so it is cut down to what any file system takes as one name. */
export function offerAsFile(c: Context, stem: string, extension: string): void {
  const safe = stem.replace(/[^\p{L}\p{N}\p{M} ._-]+/gu, '_').replace(/^[ ._-]+|[ .]+$/g, '');
  const name = `${Array.from(safe).slice(0, 60).join('') || 'boresight'}.${extension}`;
  c.header('Content-Disposition', `attachment; filename*=UTF-8''${encodeURIComponent(name)}`);
}

export function sendZip(c: Context, name: string, files: AsyncIterable<NamedFile> | Iterable<NamedFile>): Response {
  offerAsFile(c, name, 'zip');
  c.header('Content-Type', 'application/zip');
  return stream(c, async (out) => {
    for await (const chunk of zipOf(files)) {
      await out.write(chunk);
      if (out.aborted) return;
    }
  });
}
