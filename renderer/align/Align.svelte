<script lang="ts">
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import Adjust from './Adjust.svelte';
  import Check from './Check.svelte';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  let adjusting = $state(false);
</script>

{#if adjusting && session.feed}
  <Adjust {session} feed={session.feed} onclose={() => (adjusting = false)} />
{:else}
  <Check {session} onadjust={() => (adjusting = true)} />
{/if}
