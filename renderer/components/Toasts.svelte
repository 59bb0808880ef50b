<script lang="ts">
  import { X } from '@lucide/svelte';
  import { connection } from '../lib/lab-events.svelte.ts';
  import { attempt, toasts, type Toast } from '../lib/toasts.svelte.ts';
  import ToneIcon from './ToneIcon.svelte';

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
    {#each toasts.shown as toast (toast)}
      <div class="row toast">
        {#if toast.isError}<ToneIcon tone="fail" />{:else if toast.stays}<ToneIcon tone="busy" />{/if}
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
    min-height: 50px;
    padding: var(--space-2) var(--space-2) var(--space-2) var(--space-4);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
    background: var(--panel);
    box-shadow: 0 6px 24px #0005;
  }
  p {
    flex: 1;
    overflow-wrap: anywhere;
  }
</style>
