<!-- The frame of every step: one sentence on top, the picture in the middle, numbers at the right, views below. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import ToneIcon from '../components/ToneIcon.svelte';
  import { shareWaiting } from '../components/waiting.ts';
  import type { Activity } from './open-session.svelte.ts';

  interface Props {
    /** What to do next. */
    sentence: string;
    detail?: string;
    failed?: boolean;
    /** Work in progress takes the sentence's place. */
    activity?: Activity | null;
    actions?: Snippet;
    children: Snippet;
    side?: Snippet;
    strip?: Snippet;
  }
  const { sentence, detail, failed, activity, actions, children, side, strip }: Props = $props();
  shareWaiting(() => Boolean(activity));
</script>

<main>
  <header>
    {#if failed && !activity}<span class="sign"><ToneIcon tone="fail" /></span>{/if}
    <div class="words" aria-live="polite">
      <h1 class:long={sentence.length > 80}>{activity?.label ?? sentence}</h1>
      {#if detail && !activity}<p class="muted">{detail}</p>{/if}
    </div>
    {#if activity}
      <button class="button" onclick={activity.cancel}>Cancel</button>
      <progress value={activity.fraction} aria-label={activity.label}></progress>
    {:else}
      {@render actions?.()}
    {/if}
  </header>
  <div class="stage">{@render children()}</div>
  {#if strip}<div class="strip">{@render strip()}</div>{/if}
  {#if side}<aside>{@render side()}</aside>{/if}
</main>

<style>
  main {
    display: grid;
    grid-template: 'header header' auto 'stage side' minmax(0, 1fr) 'strip side' auto / minmax(0, 1fr) auto;
    height: 100vh;
  }
  header {
    position: relative;
    display: flex;
    grid-area: header;
    align-items: center;
    gap: var(--space-2);
    min-height: 80px;
    padding: var(--space-2) var(--space-4) var(--space-2) var(--space-5);
    border-bottom: 1px solid var(--line);
    background: var(--panel);
  }
  .sign {
    display: flex;
    margin-right: var(--space-1);
    font-size: var(--text-xl);
  }
  .words {
    flex: 1;
    min-width: 0;
    overflow-wrap: anywhere;
  }
  /* Two lines of this fit the header, so that the picture does not jump as an instruction changes. */
  .long {
    font-size: calc(0.85 * var(--text-xl));
  }
  @media (width < 1200px) {
    h1 {
      font-size: calc(0.85 * var(--text-xl));
    }
  }
  progress {
    position: absolute;
    inset: auto 0 0;
  }
  .stage {
    position: relative;
    display: grid;
    grid-area: stage;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    background: var(--stage);
  }
  .strip {
    grid-area: strip;
  }
  aside {
    grid-area: side;
    width: 312px;
    overflow-y: auto;
    border-left: 1px solid var(--line);
    background: var(--panel);
  }
</style>
