<!-- All the units of one spec. -->
<script lang="ts">
  import { ArrowLeft, Download, FolderTree, Layers } from '@lucide/svelte';
  import { onMount } from 'svelte';
  import { MIN_UNITS_TO_COMPARE, spreadsOf } from '../../core/assess/conformity/batch.ts';
  import { labelOf, spreadRows, tallyOf } from '../../core/assess/conformity/describe-batch.ts';
  import type { Job } from '../../core/assess/conformity/jobs.ts';
  import { counted } from '../../core/base/text.ts';
  import type { Batch } from '../../electron/results/batch.ts';
  import Empty from '../components/Empty.svelte';
  import Figures from '../components/Figures.svelte';
  import Select from '../components/Select.svelte';
  import Switch from '../components/Switch.svelte';
  import FilePicker from '../import/FilePicker.svelte';
  import { api } from '../lib/client.ts';
  import { followChanges } from '../lib/lab-events.svelte.ts';
  import { attempt } from '../lib/toasts.svelte.ts';
  import BatchChart from './BatchChart.svelte';
  import BatchTable from './BatchTable.svelte';
  import { batchRunner, fetchBatch } from './runner.svelte.ts';
  import { unitsOf } from './units-of.ts';

  interface Props {
    job: Job;
    name: string;
  }
  const { job, name }: Props = $props();
  let batch = $state.raw<Batch | null>(null);
  let chosen = $state('');
  let withoutOdd = $state(false);
  const [spec, units] = $derived([batch?.spec, batch?.units ?? []]);
  const spreads = $derived(spreadsOf(units));
  const spread = $derived(spreads.find((each) => labelOf(each) === chosen) ?? spreads.at(0));
  const usual = $derived(withoutOdd && spread ? units.filter((_, i) => !spread.odd.includes(i)) : units);
  const plotted = $derived(
    usual === units ? spread : spreadsOf(usual).find((each) => spread && labelOf(each) === labelOf(spread)),
  );
  const unfinished = $derived(units.filter(({ canFinish }) => canFinish));
  const { progress } = $derived(batchRunner);

  onMount(() => followChanges(null, async () => void (batch = await fetchBatch({ job, name }))));
</script>

<svelte:head><title>{name} – Boresight</title></svelte:head>

<main class="stack">
  <header class="row">
    <a class="button quiet" href="#/"><ArrowLeft /> Home</a>
    <div class="title">
      <h1 class="clipped">{name}</h1>
      <p class="muted" role="status">
        {progress ? `Measuring ${progress.name}, ${progress.done + 1} of ${progress.total}…` : tallyOf(units)}
      </p>
    </div>
    {#if progress}
      <button class="button" onclick={() => batchRunner.cancel()}>Cancel</button>
      <progress value={progress.done / progress.total} aria-label="The batch"></progress>
    {:else}
      {#if unfinished.length > 0}
        <button class="button" onclick={() => attempt(() => batchRunner.finish(unfinished))}>
          Finish {counted(unfinished.length, 'unit')}
        </button>
      {/if}
      {#if units.length > 0}
        <a class="button" href={api.batch['units.csv'].$url({ query: { job, name } }).href} download>
          <Download /> Save as CSV
        </a>
      {/if}
      {#if spec}
        <FilePicker folder primary onpick={(picked) => batchRunner.add(spec, unitsOf(picked))}>
          <FolderTree /> Add a folder of units
        </FilePicker>
      {/if}
    {/if}
  </header>

  {#if spread && plotted}
    <div class="panel spread">
      <BatchChart units={usual} spread={plotted} />
      <div class="stack">
        <Select
          label="Quantity"
          value={labelOf(spread)}
          options={spreads.map((each) => [labelOf(each), labelOf(each)] as const)}
          onchange={(label) => (chosen = label)}
        />
        <Figures rows={spreadRows(plotted)} />
        {#if spread.odd.length > 0}<Switch
            label="Leave out the odd units"
            checked={withoutOdd}
            onchange={(on) => (withoutOdd = on)}
          />{/if}
        <p class="note">
          {spread.count < MIN_UNITS_TO_COMPARE
            ? `Odd units are marked once there are ${MIN_UNITS_TO_COMPARE}.`
            : 'An odd unit lies far from the rest, even if it passes.'}
          A spread near the typical error is the measurement’s, and not the units’.
        </p>
      </div>
    </div>
  {/if}
  {#if units.length > 0}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (It scrolls sideways, which the keyboard must be able to do.) -->
    <div class="panel table" role="region" aria-label="Table of units" tabindex="0">
      <BatchTable {units} {spreads} />
    </div>
  {:else if batch && !progress}
    <Empty
      icon={Layers}
      text="Drop a folder here. Each subfolder, video or points file in it is one unit, and is named by it."
    />
  {/if}
</main>

<style>
  main {
    gap: var(--space-4);
    max-width: 1400px;
    margin: auto;
    padding: 0 var(--space-5) var(--space-5);
  }
  header {
    position: relative;
    padding: var(--space-3) 0;
  }
  progress {
    position: absolute;
    inset: auto 0 0;
  }
  .title {
    flex: 1;
    min-width: 0;
  }
  .panel {
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--panel);
  }
  .spread {
    display: grid;
    grid-template: minmax(280px, auto) / minmax(0, 1fr) 280px;
    padding: var(--space-1);
  }
  .spread .stack {
    padding: var(--space-3);
  }
  .table {
    overflow-x: auto;
  }
</style>
