<script lang="ts">
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import Review from './Review.svelte';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
</script>

<Review {session} />
