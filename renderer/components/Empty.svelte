<script lang="ts">
  import { Hourglass, type LucideIcon } from '@lucide/svelte';
  import type { Snippet } from 'svelte';
  import { followWaiting } from './waiting.ts';

  interface Props {
    icon: LucideIcon;
    text: string;
    children?: Snippet;
  }
  const { icon: Icon, text, children }: Props = $props();
  const isWaiting = followWaiting();
</script>

<div class="empty">
  {#if isWaiting()}
    <span><Hourglass strokeWidth={1.2} /></span>
    <p>The work goes on if you leave this step.</p>
  {:else}
    <span><Icon strokeWidth={1.2} /></span>
    <p>{text}</p>
    {#if children}<div class="row">{@render children()}</div>{/if}
  {/if}
</div>

<style>
  .empty {
    display: grid;
    place-content: center;
    justify-items: center;
    gap: var(--space-4);
    padding: var(--space-5);
    text-align: center;
  }
  span {
    color: var(--muted);
    font-size: 48px;
    line-height: 0;
  }
  p {
    max-width: 52ch;
    color: var(--muted);
    font-size: var(--text-l);
    overflow-wrap: anywhere;
  }
</style>
