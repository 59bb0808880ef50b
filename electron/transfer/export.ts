import { Readable } from 'node:stream';
import { ZipFile } from 'yazl';
import { Currency } from '../lab/currency.ts';
import type { Lab } from '../lab/lab.ts';
import { RESULT_KINDS } from '../store/results.ts';
import { entryName, MANIFEST_NAME, SESSION_FILE_VERSION } from './manifest.ts';

/** The whole session, and for a rig its cameras. It is streamed, so that only one photo is in memory at a time. */
export function exportSession(lab: Lab, id: number): Readable {
  const sessions = [lab.sessions.get(id), ...lab.sessions.camerasOf(id, { withRemoved: true })].map(
    ({ id: own, createdAt, simulated, removed, settings }) => {
      const currency = new Currency(lab, own);
      const results = RESULT_KINDS.flatMap((kind) =>
        lab.results.list(own, kind).map((result) => ({
          id: result.id,
          kind,
          createdAt: result.createdAt,
          settings: lab.results.settingsOf(result.id),
          current: currency.placeOf(kind, result),
        })),
      );
      return {
        createdAt,
        simulated,
        removed,
        settings,
        views: lab.views.rows(own),
        pendingFiles: lab.pending.list(own),
        results: results.sort((a, b) => a.id - b.id),
      };
    },
  );

  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  zip.on('error', (error: Error) => output.destroy(error));
  const add = (name: string, compress: boolean, read: () => Uint8Array | string): void =>
    zip.addReadStreamLazy(name, { compress }, (deliver) => {
      try {
        deliver(null, Readable.from([Buffer.from(read())]));
      } catch (thrown) {
        output.destroy(thrown as Error);
      }
    });
  add(MANIFEST_NAME, true, () =>
    JSON.stringify({ format: 'boresight-session', version: SESSION_FILE_VERSION, sessions }),
  );
  for (const { views, results } of sessions) {
    for (const view of views) {
      if (view.hasPhoto) add(entryName('photos', view.id), false, () => lab.views.photo(view.id).bytes);
      if (view.hasThumbnail) add(entryName('thumbnails', view.id), false, () => lab.views.thumbnail(view.id));
    }
    for (const result of results)
      add(entryName('results', result.id), true, () => JSON.stringify(lab.results.get(result.id, result.kind).data));
  }
  zip.end();
  return output;
}
