<!-- Check. A mirror's job has no Capture, so its views are taken here. -->
<script lang="ts">
  import Live from '../live/Live.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import Check from './Check.svelte';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  let capturing = $state(false);
  const isEmpty = $derived(session.job === 'mirror' && session.views.length === 0);

  $effect(() => {
    if (!session.feed) capturing = false;
    else if (isEmpty) capturing = true;
  });

  function check(): void {
    capturing = false;
    void session.start('alignment');
  }
</script>

{#if capturing && session.feed}
  {#key session.feed}
    <Live {session} feed={session.feed}>
      {#snippet onward(done)}
        <button class="button" class:primary={done} disabled={session.state.usableViews === 0} onclick={check}>
          Check the alignment
        </button>
      {/snippet}
    </Live>
  {/key}
{:else}
  <Check {session} oncapture={() => (capturing = true)} />
{/if}
