<!-- A row of thumbnails, of which one is selected. -->
<script lang="ts" generics="Key extends string | number">
  import { Grip, ImageOff, Trash2 } from '@lucide/svelte';
  import type { ViewState } from '../../electron/results/state.ts';
  import { pictureUrl } from '../lib/client.ts';
  import type { Tone } from '../lib/tones.ts';
  import ToneIcon from './ToneIcon.svelte';

  interface Props {
    label: string;
    items: { key: Key; name: string; view: ViewState | undefined; status?: { tone: Tone; text: string } }[];
    selected: Key | undefined;
    onselect: (key: Key) => void;
    /** Removes the one that is selected. Delete does it too. */
    onremove?: () => void;
    newestInSight?: boolean;
  }

  const { label, items, selected, onselect, onremove, newestInSight = false }: Props = $props();

  let list = $state<HTMLElement>();
  const count = $derived(items.length);

  $effect(() => {
    if (newestInSight && count > 0) list?.scrollTo({ left: list.scrollWidth });
  });

  // A view that is removed takes the focus with it, so that goes on to the one selected next.
  let hadFocus = false;
  $effect(() => {
    if (hadFocus && selected !== undefined && count > 0 && document.activeElement === document.body)
      list?.querySelector<HTMLElement>('[aria-current=true]')?.focus();
  });

  function onkeydown(event: KeyboardEvent): void {
    hadFocus = event.key === 'Delete';
    if (hadFocus) onremove?.();
    const step = event.key === 'ArrowRight' ? 1 : event.key === 'ArrowLeft' ? -1 : 0;
    const index = items.findIndex(({ key }) => key === selected) + step;
    if (step === 0 || !items[index]) return;
    event.preventDefault();
    onselect(items[index].key);
    list?.querySelectorAll('button')[index].focus();
  }
</script>

{#if count > 0}
  <div class="strip">
    <div class="views" role="group" aria-label={label} bind:this={list}>
      {#each items as { key, name, view, status } (key)}
        <button
          aria-current={key === selected}
          tabindex={key === selected ? 0 : -1}
          title={name}
          onclick={() => onselect(key)}
          {onkeydown}
        >
          <span class="thumbnail">
            {#if view?.photoSize}
              <img src={pictureUrl(view.id, 'thumbnail')} alt="" loading="lazy" draggable="false" />
            {:else if view?.status === 'skipped'}<ImageOff />{:else if view?.pixels.length}<Grip />{/if}
          </span>
          <span class="clipped">{name}</span>
          {#if status}<span class="status muted">
              <ToneIcon tone={status.tone} /><span class="clipped">{status.text}</span>
            </span>{/if}
        </button>
      {/each}
    </div>
    {#if onremove && selected !== undefined}
      {@const name = items.find(({ key }) => key === selected)?.name}
      <button class="remove muted" aria-label="Remove {name}" title="Delete" onclick={onremove}>
        <Trash2 /> Remove
      </button>
    {/if}
  </div>
{/if}

<style>
  .strip {
    display: flex;
    border-top: 1px solid var(--line);
    background: var(--panel);
  }
  button.remove {
    grid-template-columns: auto;
    place-content: center;
    justify-items: center;
    gap: var(--space-1);
    margin: var(--space-2);
    padding: var(--space-2);
    border: 1px solid var(--line);
  }
  .views {
    display: flex;
    flex: 1;
    gap: var(--space-1);
    padding: var(--space-2);
    overflow-x: auto;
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
