<script lang="ts">
  import { onMount } from 'svelte';
  import type { SessionSummary } from '../../electron/results/state.ts';
  import Switch from '../components/Switch.svelte';
  import ThemeButton from '../components/ThemeButton.svelte';
  import ImportButton from '../import/ImportButton.svelte';
  import { api, jsonOf } from '../lib/client.ts';
  import { formatDate } from '../lib/format.ts';
  import { followChanges } from '../lib/lab-events.svelte.ts';
  import JobCards from './JobCards.svelte';
  import SessionRow from './SessionRow.svelte';
  import Simulated from './Simulated.svelte';
  import Specs from './Specs.svelte';

  let sessions = $state.raw<SessionSummary[] | null>(null);
  let query = $state('');
  let wantsRemoved = $state(false);
  const anyRemoved = $derived(sessions?.some(({ removed }) => removed) ?? false);
  const listed = $derived(
    (sessions ?? []).filter(({ removed, createdAt, standing, settings: { name, camera, serial } }) => {
      const text = [name, camera, serial, standing.spec.name, createdAt.slice(0, 10), formatDate(createdAt)]
        .join(' ')
        .toLowerCase();
      return (
        removed === (wantsRemoved && anyRemoved) &&
        query
          .toLowerCase()
          .split(/\s+/)
          .every((word) => text.includes(word))
      );
    }),
  );

  // A rig's cameras are reached through the rig.
  onMount(() =>
    followChanges(
      null,
      async () => void (sessions = (await jsonOf(api.sessions.$get())).filter(({ rigId }) => rigId === null)),
    ),
  );
</script>

<svelte:head><title>Boresight</title></svelte:head>

<main>
  <header class="row">
    <img src="./icon.svg" alt="" width="30" height="30" />
    <h1>Boresight</h1>
    <Simulated />
    <ThemeButton />
  </header>

  <JobCards />
  <div class="row drop">
    <p class="muted">Or drop photos, a video, a points file, a spec or a session file anywhere in this window.</p>
    <ImportButton sessionId={null} folder /><ImportButton sessionId={null} />
  </div>

  <div class="lists">
    <section class="stack" aria-label="Sessions">
      <div class="row finder">
        <h2>Sessions</h2>
        {#if anyRemoved}<Switch
            label="Show removed"
            checked={wantsRemoved}
            onchange={(checked) => (wantsRemoved = checked)}
          />{/if}
        <input
          class="input"
          type="search"
          aria-label="Search sessions"
          placeholder="Search name, serial, spec or date"
          bind:value={query}
        />
      </div>
      <ul class="stack">
        {#each listed as session (session.id)}
          <SessionRow {session} />
        {:else}
          {#if sessions}<li class="none muted">
              {query ? 'No session matches that search.' : 'No sessions yet. Each one is saved here as you work.'}
            </li>{/if}
        {/each}
      </ul>
    </section>
    <Specs sessions={sessions ?? []} />
  </div>
</main>

<style>
  main {
    display: grid;
    gap: var(--space-4);
    max-width: 1200px;
    margin: auto;
    padding: var(--space-5);
  }
  h1,
  .drop p,
  .finder h2 {
    flex: 1;
  }
  main :global(h2) {
    font-size: var(--text-l);
  }
  .drop {
    padding: var(--space-2) var(--space-2) var(--space-2) var(--space-4);
    border: 1px dashed var(--line-strong);
    border-radius: var(--radius);
  }
  .lists {
    display: grid;
    grid-template-columns: minmax(0, 1fr) 280px;
    gap: var(--space-5);
  }
  .finder {
    gap: var(--space-4);
  }
  .finder .input {
    width: 300px;
  }
  .none {
    padding: var(--space-6);
    border: 1px dashed var(--line-strong);
    border-radius: var(--radius);
    text-align: center;
  }
</style>
