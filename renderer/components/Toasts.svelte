<script lang="ts">
  import { X } from '@lucide/svelte';
  import { onMount } from 'svelte';
  import { sessionFiles } from '../import/session-files.svelte.ts';
  import { connection } from '../lib/lab-events.svelte.ts';
  import { attempt, toasts, type Toast } from '../lib/toasts.svelte.ts';
  import ToneIcon from './ToneIcon.svelte';

  onMount(() => sessionFiles.follow());

  function undo(toast: Toast): void {
    toasts.dismiss(toast);
    if (toast.undo) void attempt(toast.undo);
  }
</script>

<div class="toasts stack" role="status">
  {#if connection.lost}
    <div class="row toast">
      <ToneIcon tone="fail" />
      <p>Boresight has stopped. Start it again; everything so far is saved.</p>
    </div>
  {:else}
    {#each sessionFiles.arrivals as { key, name, share, failure } (key)}
      {@const dismiss = (): Promise<void> => attempt(() => sessionFiles.dismiss(key))}
      <div class="row toast">
        <ToneIcon tone={failure ? 'fail' : 'busy'} />
        <p>{failure ?? `Importing ${name}…`}</p>
        {#if failure}
          <button class="button icon quiet" aria-label="Dismiss" onclick={dismiss}><X /></button>
        {:else}
          <button class="button" onclick={dismiss}>Cancel</button>
          <progress value={share} aria-label="Importing {name}"></progress>
        {/if}
      </div>
    {/each}
    {#each toasts.shown as toast (toast)}
      <div class="row toast">
        {#if toast.isError}<ToneIcon tone="fail" />{:else if toast.isCaution}<ToneIcon tone="caution" />{/if}
        <p>{toast.text}</p>
        {#if toast.undo}<button class="button" onclick={() => undo(toast)}>Undo</button>{/if}
        <button class="button icon quiet" aria-label="Dismiss" onclick={() => toasts.dismiss(toast)}><X /></button>
      </div>
    {/each}
  {/if}
</div>

<style>
  .toasts {
    position: fixed;
    bottom: 136px;
    left: 50%;
    z-index: 2;
    max-width: 640px;
    translate: -50%;
  }
  .toast {
    position: relative;
    min-height: 50px;
    padding: var(--space-2) var(--space-2) var(--space-2) var(--space-4);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
    background: var(--panel);
    box-shadow: 0 6px 24px #0005;
  }
  progress {
    position: absolute;
    inset: auto 0 0;
  }
  p {
    flex: 1;
    overflow-wrap: anywhere;
  }
</style>
