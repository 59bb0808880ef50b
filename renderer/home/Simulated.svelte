<!-- The ways to try the app with no camera, behind one quiet button. -->
<script lang="ts">
  import { FlaskConical } from '@lucide/svelte';
  import { JOB_TITLES, JOBS, type Job } from '../../core/assess/conformity/jobs.ts';
  import type { BenchKind } from '../../core/simulate/adjustable.ts';
  import type { SimulatedKind } from '../../core/simulate/cameras.ts';
  import type { SimulatedRigKind } from '../../core/simulate/rigs.ts';
  import type { SceneSampleKind } from '../../core/simulate/stand.ts';
  import Dialog from '../components/Dialog.svelte';
  import { api, jsonOf } from '../lib/client.ts';
  import { stepHref } from '../lib/route.svelte.ts';
  import { attempt } from '../lib/toasts.svelte.ts';
  import { pendingSources } from '../live/sources.ts';
  import type { StepName } from '../session/step-names.ts';
  import { cameraIdsOf, createUnit } from '../session/units.ts';

  /** `create` gives the new session's id. It opens where its views arrive, unless a step is given. */
  type Start = [label: string, create: () => Promise<number>, step?: StepName];

  const bench = (job: Job, name: string, camera: BenchKind) => async (): Promise<number> => {
    const id = await createUnit({ job, name: `${name} bench` });
    pendingSources.set(id, { source: { kind: 'bench', camera } });
    return id;
  };
  const sample = (kind: SimulatedKind | SceneSampleKind) => async (): Promise<number> =>
    (await jsonOf(api.sessions.sample.$post({ json: { kind } }))).id;
  const rig = (kind: SimulatedRigKind, photos: boolean) => async (): Promise<number> => {
    const { id } = await jsonOf(api.sessions.rig.$post({ json: { kind, photos } }));
    for (const [camera, cameraId] of photos ? [] : (await cameraIdsOf(id)).entries())
      pendingSources.set(cameraId, { source: { kind: 'rig', rig: kind, camera } });
    return id;
  };

  const STARTS: Record<Job, Start[]> = {
    lens: [
      ['Live pinhole', bench('lens', 'Pinhole', 'pinhole')],
      ['Live fisheye', bench('lens', '200° fisheye', 'fisheye')],
      ['Pinhole photos', sample('pinhole')],
      ['Fisheye photos', sample('fisheye')],
    ],
    mirror: [
      ['Live mirror', bench('mirror', 'Alignment', 'adjustable')],
      ['Mirror photos', sample('mirror')],
    ],
    rig: [
      ['Live pair', rig('stereo', false)],
      ['Fisheye pair', rig('wide', true)],
      ['Ring', rig('ring', true)],
    ],
    field: [
      ['Live sweep', bench('field', 'Sweep', 'pinhole')],
      ['Sweep photos', sample('sweep'), 'selfcal'],
      ['Walk photos', sample('walk'), 'reconstruct'],
    ],
  };
  let isOpen = $state(false);

  async function start([, create, step]: Start): Promise<void> {
    isOpen = false;
    location.hash = stepHref(await create(), step);
  }
</script>

<button class="button quiet" onclick={() => (isOpen = true)}><FlaskConical /> Try the simulator</button>
{#if isOpen}
  <Dialog title="Try a job with no camera" oncancel={() => (isOpen = false)}>
    {#each JOBS as job (job)}
      <div class="stack" role="group" aria-label={JOB_TITLES[job]}>
        <span class="muted">{JOB_TITLES[job]}</span>
        <div class="row">
          {#each STARTS[job] as each (each[0])}
            <button class="button" onclick={() => attempt(() => start(each))}>{each[0]}</button>
          {/each}
        </div>
      </div>
    {/each}
    <div><button class="button quiet" onclick={() => (isOpen = false)}>Cancel</button></div>
  </Dialog>
{/if}
