<script lang="ts">
  import { Grip, ImageOff } from '@lucide/svelte';
  import type { ViewState } from '../../electron/lab/state.ts';
  import ToneIcon from '../components/ToneIcon.svelte';
  import { pictureUrl } from '../lib/client.ts';
  import type { OpenSession } from './open-session.svelte.ts';
  import type { StepStatus } from './steps.ts';

  interface Props {
    session: OpenSession;
    caption?: (view: ViewState) => StepStatus;
    newestInSight?: boolean;
  }
  const { session, caption, newestInSight = false }: Props = $props();
  let list = $state<HTMLElement>();

  const count = $derived(session.views.length);
  $effect(() => {
    if (newestInSight && count > 0) list?.scrollTo({ left: list.scrollWidth });
  });

  function onkeydown(event: KeyboardEvent): void {
    const step = event.key === 'ArrowRight' ? 1 : event.key === 'ArrowLeft' ? -1 : 0;
    const index = session.views.findIndex(({ id }) => id === session.selectedView?.id) + step;
    if (step === 0 || !session.views[index]) return;
    event.preventDefault();
    session.selectedViewId = session.views[index].id;
    list?.querySelectorAll('button')[index].focus();
  }
</script>

{#if session.views.length > 0}
  {@const selectedId = session.selectedView?.id}
  <div class="views" role="group" aria-label="Views" bind:this={list}>
    {#each session.views as view (view.id)}
      {@const status = caption?.(view)}
      <button
        aria-current={view.id === selectedId}
        tabindex={view.id === selectedId ? 0 : -1}
        title={view.name}
        onclick={() => (session.selectedViewId = view.id)}
        {onkeydown}
      >
        <span class="thumbnail">
          {#if view.photoSize}
            <img src={pictureUrl(view.id, 'thumbnail')} alt="" loading="lazy" draggable="false" />
          {:else if view.status === 'skipped'}<ImageOff />{:else if view.pixels.length > 0}<Grip />{/if}
        </span>
        <span class="clipped">{view.name}</span>
        {#if status}<span class="status muted">
            <ToneIcon tone={status.tone} /><span class="clipped">{status.text}</span>
          </span>{/if}
      </button>
    {/each}
  </div>
{/if}

<style>
  .views {
    display: flex;
    gap: var(--space-1);
    padding: var(--space-2);
    overflow-x: auto;
    border-top: 1px solid var(--line);
    background: var(--panel);
  }
  button {
    display: grid;
    flex: none;
    grid-template-columns: 96px;
    padding: var(--space-1);
    border-radius: var(--radius);
    font-size: var(--text-s);
    text-align: left;
  }
  button:hover,
  button[aria-current='true'] {
    background: var(--raised);
  }
  button[aria-current='true'] {
    box-shadow: inset 0 0 0 2px var(--accent);
  }
  .thumbnail {
    display: grid;
    place-items: center;
    height: 56px;
    margin-bottom: 2px;
    overflow: hidden;
    border-radius: 3px;
    background: var(--stage);
    color: var(--muted);
    font-size: var(--text-l);
  }
  img {
    width: 96px;
    height: 56px;
    object-fit: cover;
  }
  .status {
    display: flex;
    align-items: center;
    gap: var(--space-1);
  }
</style>
