<script lang="ts">
  import Live from '../live/Live.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import Review from './Review.svelte';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
</script>

{#if session.feed}{#key session.feed}<Live {session} feed={session.feed} />{/key}{:else}<Review {session} />{/if}
