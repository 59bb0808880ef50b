import * as z from 'zod';
import { InputError } from '../../core/base/errors.ts';
import { sum } from '../../core/base/math/statistics.ts';
import { cameraSchema, checkParameters, checkVersion } from '../../core/io/files/camera-schema.ts';
import { parseJson, validate } from '../../core/io/files/json-file.ts';
import { codeOf, knownCause } from '../failures.ts';
import type { Lab } from '../lab/lab.ts';
import { Currency } from '../results/currency.ts';
import { snapshotOf, type ResultKind } from '../results/kinds/kind.ts';
import { byKind, KIND_NAMED } from '../results/kinds/registry.ts';
import { sessionState } from '../results/state.ts';
import { DEFAULT_SETTINGS, type Settings } from '../store/settings.ts';
import type { StoredView } from '../store/views.ts';
import type { RunOptions } from '../workers/pool.ts';
import { Archive } from './archive.ts';
import { entryName, MANIFEST_NAME, manifestSchema, SESSION_FILE_VERSION, type SessionManifest } from './manifest.ts';

type NewIds = Record<'views' | 'results', Map<number, number>>;

const WHAT = 'session file';

/** Some settings name views and results by their ids, which differ in each database. */
function renumbered(stored: Partial<Settings>, { views, results }: NewIds): Settings {
  const settings = { ...DEFAULT_SETTINGS, ...stored };
  const { adjustments, marks, knownLength } = settings;
  const lastUpTo = (id: number): number => [...views].findLast(([old]) => old <= id)?.[1] ?? 0;
  return {
    ...settings,
    adjustments: adjustments.map((each) => ({ ...each, lastViewId: lastUpTo(each.lastViewId) })),
    marks: marks.map((mark) => ({
      ...mark,
      pixels: Object.fromEntries(
        Object.entries(mark.pixels).flatMap(([id, pixel]) =>
          views.has(Number(id)) ? [[String(views.get(Number(id))), pixel]] : [],
        ),
      ),
    })),
    knownLength: knownLength && { ...knownLength, resultId: results.get(knownLength.resultId) ?? 0 },
  };
}

function parseResult(kind: ResultKind, bytes: Buffer): unknown {
  const data = validate(
    z.looseObject(Object.fromEntries(kind.lists.map((key) => [key, z.array(z.unknown())]))),
    parseJson(bytes.toString(), WHAT),
    WHAT,
  );
  validate(z.array(cameraSchema), kind.camerasIn?.(data) ?? [], WHAT)
    .filter(({ trust }) => trust !== 'undetermined')
    .forEach(checkParameters);
  return data;
}

async function fill(
  lab: Lab,
  archive: Archive,
  id: number,
  { views, results, settings, pendingFiles }: SessionManifest,
  onView: () => void,
): Promise<NewIds> {
  const ids: NewIds = { views: new Map(), results: new Map() };
  for (const view of views.toSorted((a, b) => a.id - b.id)) {
    const photo = view.hasPhoto ? await archive.take(entryName('photos', view.id)) : null;
    const thumbnail = view.hasThumbnail ? await archive.take(entryName('thumbnails', view.id)) : null;
    ids.views.set(view.id, lab.views.restore(id, view as StoredView, photo, thumbnail));
    onView();
  }
  for (const { id: old, kind, createdAt, settings: madeWith } of results) {
    const data = parseResult(KIND_NAMED[kind], await archive.take(entryName('results', old)));
    ids.results.set(old, lab.results.add(id, KIND_NAMED[kind], data, renumbered(madeWith, ids), '', createdAt));
  }
  lab.sessions.update(id, renumbered(settings, ids));
  lab.pending.add(id, pendingFiles);
  return ids;
}

/** The hashes change with the views' ids, so each result that was current gets the one that it would have here. */
function rehash(lab: Lab, sessionId: number, { results }: SessionManifest, ids: NewIds): void {
  const session = snapshotOf(lab, sessionId);
  const currency = byKind((kind) => new Currency(session, kind));
  for (const { id: old, kind, current } of results) {
    const id = ids.results.get(old) ?? 0;
    // A file of the first release may call a result current although its marks have moved.
    const hasMoved = current === 0 && !currency[kind].hasSamePoints(id);
    lab.results.setInputs(id, hasMoved ? '' : (currency[kind].hashes[current] ?? ''));
  }
}

async function restore(lab: Lab, archive: Archive, { signal, onProgress }: RunOptions): Promise<number> {
  const manifest = parseJson((await archive.take(MANIFEST_NAME)).toString(), WHAT);
  checkVersion(manifest, 'session', SESSION_FILE_VERSION);
  const { sessions } = validate(manifestSchema, manifest, WHAT);
  signal?.throwIfAborted();
  const ids = lab.atomically(() => {
    const made: number[] = [];
    for (const { simulated, createdAt, removed } of sessions) {
      made.push(lab.sessions.create({}, simulated, made.at(0) ?? null, createdAt));
      lab.sessions.setRemoved(made[made.length - 1], removed);
    }
    lab.sessions.setUnfinished(made[0]);
    return made;
  });
  const erase = (): void => lab.sessions.erase(ids[0]);
  // At once, since a command that is interrupted does not live to see the failure that follows.
  signal?.addEventListener('abort', erase);
  try {
    const total = sum(sessions.map(({ views }) => views.length));
    let done = 0;
    const newIds: NewIds[] = [];
    for (const [i, session] of sessions.entries())
      newIds.push(await fill(lab, archive, ids[i], session, () => onProgress?.(++done / total)));
    lab.atomically(() => {
      sessions.forEach((session, i) => {
        rehash(lab, ids[i], session, newIds[i]);
        // What cannot be shown must not get into the list.
        sessionState(lab, ids[i]);
      });
      lab.sessions.setRemoved(ids[0], false);
    });
    lab.changed(ids[0]);
    return ids[0];
  } catch (thrown) {
    erase();
    throw thrown;
  } finally {
    signal?.removeEventListener('abort', erase);
  }
}

/** Adds the file's session as a new one, whole or not at all. `name` is how errors refer to the file. */
export async function importSession(lab: Lab, path: string, name: string, options: RunOptions = {}): Promise<number> {
  let archive: Archive | undefined;
  options.onProgress?.(0);
  try {
    archive = await Archive.open(path);
    return await restore(lab, archive, options);
  } catch (thrown) {
    if (options.signal?.aborted) throw new InputError(`${name}: The import was cancelled.`);
    if (codeOf(thrown) === 'ENOENT') throw new InputError(`${name}: There is no such file. Check the path.`);
    throw new InputError(
      `${name}: ${knownCause(thrown) ?? 'It is not a valid session file: its parts do not fit together.'}`,
    );
  } finally {
    await archive?.close();
  }
}
