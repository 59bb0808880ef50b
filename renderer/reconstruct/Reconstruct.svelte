<script lang="ts">
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import Step from '../session/Step.svelte';

  const { session }: { session: OpenSession } = $props();
</script>

<Step sentence={session.settings.name}><div></div></Step>
