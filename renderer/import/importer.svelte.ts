import { UNTITLED } from '../../core/assess/conformity/jobs.ts';
import type { Spec } from '../../core/assess/conformity/spec.ts';
import { STANDARD_SPECS } from '../../core/assess/conformity/standard-specs.ts';
import { groupBy } from '../../core/base/collections.ts';
import { naming } from '../../core/base/errors.ts';
import { SESSION_FILE_NAME, VIDEO_FILE_NAME } from '../../core/base/file-names.ts';
import { checkSize, LIMITS } from '../../core/base/limits.ts';
import { counted } from '../../core/base/text.ts';
import { MAX_CAMERAS, MIN_CAMERAS } from '../../core/estimate/rig/result.ts';
import type { SessionState } from '../../electron/results/state.ts';
import type { PendingFile } from '../../electron/store/pending-files.ts';
import { api, byId, jsonOf } from '../lib/client.ts';
import { route, stepHref } from '../lib/route.svelte.ts';
import { attempt, showFailure, toasts } from '../lib/toasts.svelte.ts';
import { VIEWS_STEP } from '../session/step-names.ts';
import { createUnit } from '../session/units.ts';
import { importSpec, isSpecFile } from '../specs/spec-files.ts';
import { groupFiles, type Grouping } from './grouping.ts';
import { lastPartOf, type Picked } from './picking.ts';
import { Promises } from './promises.ts';
import { sendFile, type Parcel } from './send-file.ts';
import { sessionFiles } from './session-files.svelte.ts';
import { importableOf, type Importable } from './sorting.ts';

/** The cameras of a rig, units that each get a verdict, or views of one camera. */
export type DropAnswer = 'rig' | 'units' | 'camera';

interface Batch {
  sessionId: number;
  parcels: Parcel[];
}

function parcelsOf(chosen: File[], { files, folders = [] }: Picked, shows: PendingFile['shows']): Parcel[] {
  const folderOf = new Map(files.map((file, i) => [file, lastPartOf(folders[i] ?? '')]));
  return chosen.map((file) => ({ file, name: file.name, bytes: file.size, folder: folderOf.get(file) ?? '', shows }));
}

function camerasOf(grouping: Grouping | null): Grouping['groups'] {
  const { groups = [] } = grouping ?? {};
  if (groups.length >= MIN_CAMERAS && groups.length <= MAX_CAMERAS) return groups;
  throw new Error(
    `Give a folder that holds one folder for each camera, from ${MIN_CAMERAS} to ${MAX_CAMERAS} of them. Or add to one camera with its own button.`,
  );
}

/** Tells the user what was passed over. */
async function sortOut(picked: Picked): Promise<Importable> {
  const importable = await importableOf(picked);
  if (importable.notes.length > 0) toasts.show({ text: importable.notes.join(' '), isCaution: true });
  return importable;
}

/** One that is too large is refused here, so that it is never listed as missing. */
function fits({ name, bytes }: Parcel): boolean {
  try {
    naming(name, () => checkSize(bytes, VIDEO_FILE_NAME.test(name) ? LIMITS.videoBytes : LIMITS.photoBytes));
    return true;
  } catch (thrown) {
    showFailure(thrown);
    return false;
  }
}

/**
 * The parcels that answer to the missing files. Cameras may write files of the same names and sizes, so those from the
 * folder of the same name come first, and in a rig no others will do.
 */
function parcelsFor(missing: readonly PendingFile[], offered: Parcel[], inRig: boolean): Parcel[] {
  const keyOf = ({ name, bytes }: PendingFile): string => `${bytes} ${name}`;
  const offeredByKey = groupBy(offered, keyOf);
  const wanted = missing.flatMap((file) => {
    const alike = offeredByKey.get(keyOf(file)) ?? [];
    const own = alike.filter(({ folder }) => folder === file.folder);
    const chosen = own.length > 0 || inRig || alike.length > 1 ? own : alike;
    return chosen.map((parcel) => [parcel.file, { ...parcel, shows: file.shows }] as const);
  });
  return [...new Map(wanted).values()];
}

/** Sends files to the lab. It lives outside any screen, so that the user can move on while it works. */
class Importer {
  progress = $state<{ sessionId: number; done: number; total: number } | null>(null);
  /** While the user has still to say what a drop holds. Separate units are a batch, to be judged by `spec`. */
  question = $state.raw<{ grouping: Grouping; spec: Spec; answer: (answer: DropAnswer | null) => void } | null>(null);
  private readonly promises = new Promises();
  private sending: AbortController | null = null;
  private queue = Promise.resolve();

  /** With no session, a new one is made. Files that may be of several cameras are never merged unasked. */
  async add(sessionId: number | null, picked: Picked): Promise<void> {
    const { files } = picked;
    if (files.length > 0 && files.every(({ name }) => SESSION_FILE_NAME.test(name))) return sessionFiles.add(files);
    if (files.length === 1 && (await isSpecFile(files[0]))) return importSpec(files[0], sessionId);
    const known = sessionId === null ? null : await jsonOf(api.sessions[':id'].$get(byId(sessionId)));
    const importable = await sortOut(picked);
    const grouping = groupFiles(importable);
    if (known?.job === 'rig') return this.addToRig(known, importable, grouping);
    const answer =
      grouping && !known?.rigId
        ? await this.ask(grouping, known?.settings.spec ?? STANDARD_SPECS[known?.job ?? 'lens'])
        : 'camera';
    if (answer === 'camera') return this.addToCamera(known, importable);
    if (answer === 'rig') return this.addToRig(null, importable, grouping);
  }

  private ask(grouping: Grouping, spec: Spec): Promise<DropAnswer | null> {
    this.question?.answer(null);
    return new Promise<DropAnswer | null>((answer) => (this.question = { grouping, spec, answer })).finally(() => {
      if (this.question?.grouping === grouping) this.question = null;
    });
  }

  private async addToCamera(known: SessionState | null, importable: Importable): Promise<void> {
    const { files, folderName } = importable;
    const name = (folderName || (files.length === 1 ? files[0].name : 'Imported photos')).slice(0, 200);
    const [id, job] = [known?.id ?? (await createUnit({ job: 'lens', name })), known?.job ?? 'lens'];
    if (known && known.views.length === 0 && known.settings.name === UNTITLED[job])
      await api.sessions[':id'].settings.$patch({ ...byId(id), json: { name } });
    const step = route.current.page === 'session' ? route.current.step : null;
    // On these steps the files show a scene, and the step itself is where they are wanted.
    const staysHere = step === 'selfcal' || step === 'reconstruct';
    if (!staysHere && !known?.rigId) location.hash = stepHref(id, step === 'capture' ? step : VIEWS_STEP[job]);
    const shows = staysHere || job === 'field' ? 'scene' : 'board';
    await this.send([{ sessionId: id, parcels: parcelsOf(files, importable, shows) }]);
  }

  /** With no rig, a new one is made. */
  private async addToRig(known: SessionState | null, importable: Importable, grouping: Grouping | null): Promise<void> {
    const [cameras, name] = [camerasOf(grouping), (importable.folderName || 'Imported rig').slice(0, 200)];
    const id = known?.id ?? (await createUnit({ job: 'rig', name, cameras: cameras.map((camera) => camera.name) }));
    const rig = known ?? (await jsonOf(api.sessions[':id'].$get(byId(id))));
    location.hash = stepHref(id, 'capture');
    await this.sendToRig(rig, importable, cameras);
  }

  private async sendToRig(rig: SessionState, importable: Importable, cameras: Grouping['groups']): Promise<void> {
    const ids = [...rig.cameraIds];
    while (ids.length < cameras.length) ids.push((await jsonOf(api.sessions[':id'].cameras.$post(byId(rig.id)))).id);
    await this.send(
      cameras.map(({ files }, i) => ({ sessionId: ids[i], parcels: parcelsOf(files, importable, 'board') })),
    );
  }

  /** Gives a unit of a batch its views, with no question and no change of page. */
  async fill(sessionId: number, picked: Picked): Promise<void> {
    const [unit, importable] = await Promise.all([jsonOf(api.sessions[':id'].$get(byId(sessionId))), sortOut(picked)]);
    if (unit.job === 'rig') return this.sendToRig(unit, importable, camerasOf(groupFiles(importable)));
    await this.send([
      { sessionId, parcels: parcelsOf(importable.files, importable, unit.job === 'field' ? 'scene' : 'board') },
    ]);
  }

  /** Sends only what a session, or the cameras of a rig, are missing. */
  async resume(sessions: Pick<SessionState, 'id' | 'missingFiles'>[], picked: Picked): Promise<void> {
    // What is missing may have come out of a zip or a workbook.
    const importable = await importableOf(picked).catch(() => picked);
    const given = new Set(picked.files);
    const unpacked = importable.files.filter((file) => !given.has(file));
    const offered = [...parcelsOf(picked.files, picked, 'board'), ...parcelsOf(unpacked, importable, 'board')];
    const inRig = sessions.length > 1;
    const batches = sessions.map(({ id, missingFiles }) => ({
      sessionId: id,
      parcels: parcelsFor(missingFiles, offered, inRig),
    }));
    if (batches.every(({ parcels }) => parcels.length === 0))
      throw new Error(
        `None of the missing files is there. Choose the place that they came from${inRig ? ', or open each camera and resume there' : ''}.`,
      );
    await this.send(batches);
  }

  /** What has not been sent stays listed as missing. */
  cancel(): void {
    this.sending?.abort();
  }

  /** The lab is told of every file at once, even while an earlier import has still to finish. */
  private async send(offered: Batch[]): Promise<void> {
    const batches = offered.map(({ sessionId, parcels }) => ({ sessionId, parcels: parcels.filter(fits) }));
    const release = await this.promises.make(
      batches.map(({ sessionId, parcels }) => ({
        sessionId,
        files: parcels.map(({ name, bytes, folder, shows }) => ({ name, bytes, folder, shows })),
      })),
    );
    await (this.queue = this.queue.then(() => this.deliver(batches)).finally(release));
  }

  private async deliver(batches: Batch[]): Promise<void> {
    const { signal } = (this.sending = new AbortController());
    let known = 0;
    for (const { sessionId, parcels } of batches) {
      for (const [done, parcel] of parcels.entries()) {
        if (signal.aborted) break;
        this.progress = { sessionId, done, total: parcels.length };
        await attempt(async () => {
          const sent = sendFile(sessionId, parcel, signal);
          known += Number(await sent.catch((thrown: Error) => (signal.aborted ? false : Promise.reject(thrown))));
        });
      }
    }
    this.progress = null;
    if (known > 0) toasts.show({ text: `This session already had ${counted(known, 'file')} of those.` });
  }
}

export const importer = new Importer();
