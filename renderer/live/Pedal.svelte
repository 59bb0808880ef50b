<!-- For an operator whose hands and eyes are busy: Space captures, and each capture sounds. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { LiveFeed } from './feed.svelte.ts';
  import { playNotes } from './sounds.ts';

  interface Props {
    feed: LiveFeed;
  }

  const { feed }: Props = $props();

  const done = $derived(feed.frame?.coaching?.done ?? false);
  const captures = $derived(feed.frame?.captures ?? 0);

  let heard = untrack(() => ({ captures, done }));
  $effect(() => {
    if (done && !heard.done) playNotes([660, 880, 1320], 0.2);
    else if (captures > heard.captures) playNotes([880]);
    heard = { captures, done };
  });

  /** A foot pedal sends Space wherever the focus is, so only typing is exempt. Enter still presses buttons. */
  function onSpace(event: KeyboardEvent): void {
    if (event.key !== ' ' || (event.target instanceof HTMLInputElement && event.target.type !== 'range')) return;
    event.preventDefault();
    if (event.type === 'keydown' && !event.repeat) void feed.capture();
  }
</script>

<svelte:window onkeydown={onSpace} onkeyup={onSpace} />
