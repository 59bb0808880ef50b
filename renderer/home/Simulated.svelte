<!-- The ways to try the app with no camera. -->
<script lang="ts">
  import { SIMULATED_KINDS, SIMULATED_LABELS, type SimulatedKind } from '../../core/simulate/cameras.ts';
  import type { BenchKind } from '../../core/simulate/adjustable.ts';
  import type { SimulatedRigKind } from '../../core/simulate/rigs.ts';
  import type { SceneSampleKind } from '../../core/simulate/stand.ts';
  import { api, jsonOf } from '../lib/client.ts';
  import { stepHref } from '../lib/route.svelte.ts';
  import { attempt } from '../lib/toasts.svelte.ts';
  import { pendingSources, startLiveSession } from '../live/sources.ts';
  import type { StepName } from '../session/step-names.ts';

  type Start = [label: string, open: () => Promise<void>];

  const bench =
    (name: string, camera: BenchKind, step?: StepName): Start[1] =>
    () =>
      startLiveSession(`${name} bench`, { kind: 'bench', camera }, step);
  const sample =
    (kind: SimulatedKind | SceneSampleKind, step: StepName): Start[1] =>
    async () => {
      location.hash = stepHref((await jsonOf(api.sessions.sample.$post({ json: { kind } }))).id, step);
    };
  const rig =
    (kind: SimulatedRigKind, photos: boolean): Start[1] =>
    async () => {
      const { id } = await jsonOf(api.sessions.rig.$post({ json: { kind, photos } }));
      if (!photos) pendingSources.set(id, { kind: 'rig', rig: kind, camera: 0 });
      location.hash = stepHref(id, 'capture');
    };

  const GROUPS: Record<string, Start[]> = {
    'Live bench': SIMULATED_KINDS.map((kind) => [SIMULATED_LABELS[kind], bench(SIMULATED_LABELS[kind], kind)]),
    Alignment: [['Adjustable mirror', bench('Alignment', 'adjustable', 'align')]],
    'Sample photos': SIMULATED_KINDS.map((kind) => [SIMULATED_LABELS[kind], sample(kind, 'capture')]),
    Rigs: [
      ['Live pair', rig('stereo', false)],
      ['Fisheye pair', rig('wide', true)],
      ['Ring', rig('ring', true)],
    ],
    'No board': [
      ['Live sweep', bench('Sweep', 'pinhole', 'selfcal')],
      ['Sweep', sample('sweep', 'selfcal')],
      ['Walk', sample('walk', 'reconstruct')],
    ],
  };
</script>

<h2>Simulated</h2>
<div class="stack">
  {#each Object.entries(GROUPS) as [group, starts] (group)}
    <div class="row" role="group" aria-label={group}>
      <span class="muted">{group}</span>
      {#each starts as [label, open] (label)}<button class="button" onclick={() => attempt(open)}>
          {label}
        </button>{/each}
    </div>
  {/each}
</div>

<style>
  span {
    width: 100px;
  }
</style>
