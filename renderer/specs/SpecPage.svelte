<!-- Edits a saved spec. Each change is saved as it is made, unless the spec then makes no sense. -->
<script lang="ts">
  import { ArrowLeft, Download, Play, SearchX, Trash2 } from '@lucide/svelte';
  import { onMount } from 'svelte';
  import { JOB_TITLES } from '../../core/assess/conformity/jobs.ts';
  import { QUANTITIES, type QuantityName } from '../../core/assess/conformity/quantities.ts';
  import { DECISION_RULE } from '../../core/assess/conformity/result.ts';
  import type { Spec } from '../../core/assess/conformity/spec.ts';
  import { messageOf } from '../../core/base/errors.ts';
  import { specSchema } from '../../core/io/spec/schema.ts';
  import Empty from '../components/Empty.svelte';
  import TextField from '../components/TextField.svelte';
  import ToneIcon from '../components/ToneIcon.svelte';
  import Card from '../export/Card.svelte';
  import { api, API_URL, byId } from '../lib/client.ts';
  import { followSpecs } from '../lib/lab-events.svelte.ts';
  import { batchHref } from '../lib/route.svelte.ts';
  import { attempt, toasts } from '../lib/toasts.svelte.ts';
  import { startWithSpec } from '../session/units.ts';
  import LimitFields from './LimitFields.svelte';
  import { listSpecs, replaceSpec, saveAsNew } from './spec-files.ts';
  import SpecFields from './SpecFields.svelte';

  interface Props {
    id: number;
  }
  const { id }: Props = $props();
  let saved = $state.raw<Spec | null>();
  /** What is on the screen, from the first change until the lab has another from elsewhere. */
  let draft = $state.raw<Spec | null>(null);
  let fault = $state<string | null>(null);
  let saving = Promise.resolve();
  let sent = '';
  const spec = $derived(draft ?? saved);

  onMount(() =>
    followSpecs(async () => {
      const before = saving;
      await before;
      saved = (await listSpecs()).find((each) => each.id === id)?.spec ?? null;
      if (saving === before && sent && JSON.stringify(saved) !== sent) [draft, fault, sent] = [null, null, ''];
    }),
  );

  function change(changes: Partial<Spec>): void {
    if (!spec) return;
    draft = { ...spec, ...changes };
    const { data, error } = specSchema.safeParse(draft);
    const { path: [field, limit] = [], message } = error?.issues[0] ?? {};
    const subject = limit && field === 'limits' ? QUANTITIES[limit as QuantityName].label : String(field);
    fault = data ? null : `${subject}: ${message}.`;
    if (!data) return;
    saving = saving
      .then(() => replaceSpec(id, data))
      .then(
        () => void (sent = JSON.stringify(data)),
        (thrown: unknown) => void (fault = messageOf(thrown)),
      );
  }

  async function erase(erased: Spec): Promise<void> {
    await api.specs[':id'].$delete(byId(id));
    toasts.show({ text: `Erased ${erased.name}. Its units keep their copies.`, undo: () => saveAsNew(erased) });
    location.hash = '#/';
  }
</script>

<svelte:head><title>{spec?.name ?? 'Spec'} – Boresight</title></svelte:head>

<main class="stack">
  {#if spec && saved}
    {@const current = saved}
    <header class="row">
      <a class="button quiet" href="#/"><ArrowLeft /> Home</a>
      <div class="title">
        <h1 class="clipped">{saved.name}</h1>
        <p class="row" role="status">
          {#if fault}<ToneIcon tone="fail" /> Not saved. {fault}
          {:else}<span class="muted">
              {JOB_TITLES[spec.job]}. Changes are saved, and apply to the units that follow.
            </span>{/if}
        </p>
      </div>
      <a class="button" href={batchHref(saved)}>All its units</a>
      <a class="button" href="{API_URL}/specs/{id}/spec.json" download><Download /> Save as a file</a>
      <button class="button primary" disabled={fault !== null} onclick={() => attempt(() => startWithSpec(spec))}>
        <Play /> Start a unit
      </button>
    </header>
    <div class="columns">
      <Card title="Limits" about="A quantity with no limit is shown, and is not judged.">
        <LimitFields {spec} onchange={(limits) => change({ limits })} />
        <p class="note">{DECISION_RULE}</p>
      </Card>
      <div class="stack">
        <Card title="Name" about="Units of one name make one batch, so a new name starts a new batch.">
          <TextField label="Spec’s name" value={spec.name} onchange={(name) => change({ name })} />
        </Card>
        <SpecFields {spec} onchange={change} />
        <button class="button" onclick={() => attempt(() => erase(current))}><Trash2 /> Erase this spec</button>
      </div>
    </div>
  {:else if saved === null}
    <Empty icon={SearchX} text="There is no such spec."><a class="button" href="#/">Home</a></Empty>
  {/if}
</main>

<style>
  main {
    max-width: 1200px;
    margin: auto;
    padding: 0 var(--space-5) var(--space-5);
  }
  header {
    position: sticky;
    z-index: 1;
    top: 0;
    padding: var(--space-3) 0;
    background: var(--background);
  }
  .title {
    flex: 1;
    min-width: 0;
  }
  .columns {
    display: grid;
    grid-template-columns: minmax(0, 1fr) 340px;
    align-items: start;
    gap: var(--space-4);
  }
  .columns .stack {
    gap: var(--space-4);
  }
</style>
