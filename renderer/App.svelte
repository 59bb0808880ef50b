<script lang="ts">
  import { FolderDown, SearchX } from '@lucide/svelte';
  import { messageOf } from '../core/base/errors.ts';
  import Batch from './batch/Batch.svelte';
  import { batchRunner, fetchBatch } from './batch/runner.svelte.ts';
  import { unitsOf } from './batch/units-of.ts';
  import Empty from './components/Empty.svelte';
  import Toasts from './components/Toasts.svelte';
  import Home from './home/Home.svelte';
  import DropQuestion from './import/DropQuestion.svelte';
  import { importer } from './import/importer.svelte.ts';
  import { pickDropped } from './import/picking.ts';
  import { route, stepHref } from './lib/route.svelte.ts';
  import { attempt } from './lib/toasts.svelte.ts';
  import { OpenSession } from './session/open-session.svelte.ts';
  import Session from './session/Session.svelte';
  import { createUnit } from './session/units.ts';
  import SpecPage from './specs/SpecPage.svelte';

  const DROP_TEXTS: Partial<Record<string, string>> = {
    session: 'Drop to add to this session',
    batch: 'Drop to add these units',
  };
  const sessionId = $derived(route.current.page === 'session' ? route.current.id : null);
  const step = $derived(route.current.page === 'session' ? route.current.step : null);
  /** Entering a child fires before leaving its parent, so the depth is counted. */
  let dragDepth = $state(0);

  $effect(() => {
    if (route.current.page !== 'new') return;
    void attempt(async () => location.replace(stepHref(await createUnit({ job: 'lens' }), 'setup')));
  });

  function ondrop(event: DragEvent): void {
    const transfer = event.dataTransfer;
    dragDepth = 0;
    if (!transfer?.types.includes('Files')) return;
    event.preventDefault();
    void attempt(async () => {
      const [{ current }, picked] = [route, await pickDropped(transfer)];
      const spec = current.page === 'batch' && (await fetchBatch(current)).spec;
      await (spec ? batchRunner.add(spec, unitsOf(picked)) : importer.add(sessionId, picked));
    });
  }
</script>

<svelte:window
  ondragenter={(event) => (dragDepth += Number(event.dataTransfer?.types.includes('Files') ?? false))}
  ondragleave={() => (dragDepth = Math.max(0, dragDepth - 1))}
  ondragover={(event) => event.preventDefault()}
  {ondrop}
/>

{#if route.current.page === 'spec'}
  {#key route.current.id}<SpecPage id={route.current.id} />{/key}
{:else if route.current.page === 'batch'}
  {#key route.current}<Batch job={route.current.job} name={route.current.name} />{/key}
{:else if sessionId === null}
  <Home />
{:else}
  {#key sessionId}
    {#await OpenSession.open(sessionId) then session}
      <Session {session} {step} />
    {:catch thrown}
      <div class="cover">
        <Empty icon={SearchX} text={messageOf(thrown)}><a class="button" href="#/">Home</a></Empty>
      </div>
    {/await}
  {/key}
{/if}
{#if dragDepth > 0}
  <div class="cover drop">
    <Empty icon={FolderDown} text={DROP_TEXTS[route.current.page] ?? 'Drop to start a session'} />
  </div>
{/if}
<DropQuestion />
<Toasts />

<style>
  .cover {
    position: fixed;
    inset: 0;
    display: grid;
  }
  .drop {
    z-index: 3;
    outline: 2px dashed var(--accent);
    outline-offset: calc(-1 * var(--space-4));
    background: color-mix(in srgb, var(--background) 92%, transparent);
    pointer-events: none;
  }
</style>
