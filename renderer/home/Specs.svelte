<!-- The saved specs, each with how its units have fared. -->
<script lang="ts">
  import { FileUp, Pencil, Play, Plus } from '@lucide/svelte';
  import { onMount } from 'svelte';
  import { JOB_NOUNS, JOB_TITLES, JOBS, type Job } from '../../core/assess/conformity/jobs.ts';
  import type { Spec } from '../../core/assess/conformity/spec.ts';
  import { STANDARD_SPECS } from '../../core/assess/conformity/standard-specs.ts';
  import { counted } from '../../core/base/text.ts';
  import type { SessionSummary } from '../../electron/results/state.ts';
  import type { SavedSpec } from '../../electron/store/specs.ts';
  import Dialog from '../components/Dialog.svelte';
  import FilePicker from '../import/FilePicker.svelte';
  import { followSpecs } from '../lib/lab-events.svelte.ts';
  import { batchHref, specHref } from '../lib/route.svelte.ts';
  import { attempt } from '../lib/toasts.svelte.ts';
  import { startWithSpec } from '../session/units.ts';
  import { importSpec, listSpecs, saveAsNew } from '../specs/spec-files.ts';

  interface Props {
    sessions: SessionSummary[];
  }
  const { sessions }: Props = $props();
  let specs = $state.raw<SavedSpec[]>([]);
  let asksJob = $state(false);

  onMount(() => followSpecs(async () => void (specs = await listSpecs())));

  function tally({ job, name }: Spec): string {
    const units = sessions.filter(
      ({ removed, standing }) => !removed && standing.job === job && standing.spec.name === name,
    );
    const passed = units.filter(({ standing }) => standing.conformity?.verdict === 'pass');
    return units.length > 0 ? `${counted(units.length, 'unit')}, ${passed.length} passed` : 'No units yet';
  }

  async function create(job: Job): Promise<void> {
    location.hash = specHref((await saveAsNew({ ...STANDARD_SPECS[job], name: `${JOB_NOUNS[job]} spec` })).id);
  }
</script>

<section class="stack" aria-label="Specs">
  <h2>Specs</h2>
  <ul class="stack">
    {#each specs as { id, spec } (id)}
      <li class="row">
        <a href={batchHref(spec)}>
          <strong class="clipped">{spec.name}</strong>
          <span class="note">{JOB_NOUNS[spec.job]} · {tally(spec)}</span>
        </a>
        <a class="button icon quiet" href={specHref(id)} aria-label="Edit {spec.name}"><Pencil /></a>
        <button
          class="button icon"
          aria-label="Start a unit of {spec.name}"
          onclick={() => attempt(() => startWithSpec(spec))}
        >
          <Play />
        </button>
      </li>
    {/each}
  </ul>
  {#if specs.length === 0}
    <p class="muted">
      A spec holds your board and your limits for one kind of unit. Until you save one, each job has its own.
    </p>
  {/if}
  <div class="pair">
    <button class="button" onclick={() => (asksJob = true)}><Plus /> New spec</button>
    <FilePicker single accept=".json" onpick={({ files }) => importSpec(files[0])}><FileUp /> Open a spec</FilePicker>
  </div>
</section>
{#if asksJob}
  <Dialog title="Which job is the spec for?" oncancel={() => (asksJob = false)}>
    <div class="pair">
      {#each JOBS as job (job)}<button class="button" onclick={() => attempt(() => create(job))}>
          {JOB_TITLES[job]}
        </button>{/each}
      <button class="button quiet" onclick={() => (asksJob = false)}>Cancel</button>
    </div>
  </Dialog>
{/if}

<style>
  h2 {
    line-height: 34px;
  }
  li {
    gap: var(--space-1);
    padding: var(--space-2);
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--panel);
  }
  li a:first-child {
    display: grid;
    flex: 1;
    grid-template-columns: minmax(0, 1fr);
  }
</style>
