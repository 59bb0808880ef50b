// Takes units to their verdicts one at a time, so that memory does not grow with their number. It outlives the page.
import type { Spec } from '../../core/assess/conformity/spec.ts';
import { STANDARD_SPECS } from '../../core/assess/conformity/standard-specs.ts';
import { messageOf, namingAsync } from '../../core/base/errors.ts';
import { BARE_LENS_FILE } from '../../core/base/file-names.ts';
import { counted } from '../../core/base/text.ts';
import { cameraSchema } from '../../core/io/files/camera-schema.ts';
import { parseCameraFile } from '../../core/io/interchange/read.ts';
import type { Batch } from '../../electron/results/batch.ts';
import { importer } from '../import/importer.svelte.ts';
import { api, byId, jsonOf } from '../lib/client.ts';
import { batchHref } from '../lib/route.svelte.ts';
import { showFailure, toasts } from '../lib/toasts.svelte.ts';
import { createUnit } from '../session/units.ts';
import type { PickedUnit } from './units-of.ts';

const routes = api.sessions[':id'];

export function fetchBatch({ job, name }: Pick<Spec, 'job' | 'name'>): Promise<Batch> {
  return jsonOf(api.batch.$get({ query: { job, name } }));
}

async function giveBareLens(id: number, file: File): Promise<void> {
  const camera = await namingAsync(file.name, async () =>
    cameraSchema.parse(parseCameraFile(new Uint8Array(await file.arrayBuffer()))),
  );
  await routes.settings.$patch({ ...byId(id), json: { lens: { name: file.name, camera } } });
}

class BatchRunner {
  progress = $state<{ name: string; done: number; total: number } | null>(null);
  private stopper = new AbortController();

  /** A unit that already has a verdict under its name is passed over, so adding a folder again resumes it. */
  async add(spec: Spec, picked: PickedUnit[]): Promise<void> {
    if (picked.length === 0)
      throw new Error('Give a folder that holds a folder, a video or a points file for each unit.');
    const { units } = await fetchBatch(spec);
    const earlier = (name: string): Batch['units'][number] | undefined => units.findLast((unit) => unit.name === name);
    const open = picked.filter(({ name }) => !earlier(name)?.conformity);
    if (open.length < picked.length)
      toasts.show({
        text: `Passed over ${counted(picked.length - open.length, 'unit')} whose name has a verdict here already.`,
        isCaution: true,
      });
    const isStandard = JSON.stringify(spec) === JSON.stringify(STANDARD_SPECS[spec.job]);
    location.hash = batchHref(spec);
    await this.run(open, async (unit) => {
      const id =
        earlier(unit.name)?.sessionId ??
        (await createUnit({ job: spec.job, spec: isStandard ? null : spec, serial: unit.name }));
      const lens = spec.job === 'mirror' ? unit.files.find(({ name }) => name === BARE_LENS_FILE) : undefined;
      if (lens) await giveBareLens(id, lens);
      await importer.fill(id, unit);
      return id;
    });
  }

  finish(units: Batch['units']): Promise<void> {
    return this.run(units, async ({ sessionId }) => sessionId);
  }

  cancel(): void {
    this.stopper.abort();
    importer.cancel();
  }

  /** `prepare` gives the unit's session, with its views. One that fails does not stop the rest. */
  private async run<Unit extends { name: string }>(
    units: Unit[],
    prepare: (unit: Unit) => Promise<number>,
  ): Promise<void> {
    if (this.progress) throw new Error('A batch is still running. Wait for it, or cancel it.');
    const { signal } = (this.stopper = new AbortController());
    for (const [done, unit] of units.entries()) {
      if (signal.aborted) break;
      this.progress = { name: unit.name, done, total: units.length };
      try {
        await routes.finish.$post(byId(await prepare(unit)), { init: { signal } });
      } catch (thrown) {
        if (!signal.aborted) showFailure(new Error(`${unit.name}: ${messageOf(thrown)}`));
      }
    }
    this.progress = null;
  }
}

export const batchRunner = new BatchRunner();
