import { Readable } from 'node:stream';
import type { Lab } from '../lab/lab.ts';
import { Currency } from '../results/currency.ts';
import { snapshotOf } from '../results/kinds/kind.ts';
import { KIND_NAMED, RESULT_KINDS } from '../results/kinds/registry.ts';
import { entryName, MANIFEST_NAME, versionFor } from './manifest.ts';
import { zipOf, type NamedFile } from './zip.ts';

function jsonFile(name: string, value: unknown): NamedFile {
  return [name, Buffer.from(JSON.stringify(value)), { compress: true }];
}

/** The whole session, and for a rig its cameras. It is streamed, so that only one photo is in memory at a time. */
export function exportSession(lab: Lab, id: number): Readable {
  const sessions = [lab.sessions.get(id), ...lab.sessions.camerasOf(id, { withRemoved: true })].map(
    ({ id: own, createdAt, simulated, removed, settings }) => {
      const session = snapshotOf(lab, own);
      const results = RESULT_KINDS.flatMap((kind) => {
        const currency = new Currency(session, kind);
        return lab.results.list(own, kind).map((result) => ({
          id: result.id,
          kind: kind.name,
          createdAt: result.createdAt,
          settings: lab.results.settingsOf(result.id),
          current: currency.indexOf(result),
        }));
      });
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

  function* files(): Generator<NamedFile> {
    yield jsonFile(MANIFEST_NAME, { format: 'boresight-session', version: versionFor(sessions), sessions });
    for (const { views, results } of sessions) {
      for (const view of views) {
        if (view.hasPhoto) yield [entryName('photos', view.id), lab.views.photo(view.id).bytes];
        if (view.hasThumbnail) yield [entryName('thumbnails', view.id), lab.views.thumbnail(view.id)];
      }
      for (const result of results)
        yield jsonFile(entryName('results', result.id), lab.results.get(result.id, KIND_NAMED[result.kind]).data);
    }
  }
  return Readable.from(zipOf(files()), { objectMode: false });
}
