<script lang="ts">
  import { Download } from '@lucide/svelte';
  import Notices from '../components/Notices.svelte';
  import ToneIcon from '../components/ToneIcon.svelte';
  import { asking } from '../lib/asking.svelte.ts';
  import { api, byId } from '../lib/client.ts';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import { certificateUrl } from './certificate-url.ts';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  const id = $derived(session.id);
  const results = $derived(JSON.stringify(session.state.results));
  // The lab alone knows what it would refuse to certify, so it is asked whenever the results change.
  const trial = asking(() =>
    results ? api.sessions[':id'].certificate.$get({ ...byId(id), query: { format: 'html' } }) : null,
  );
</script>

{#if trial.current.failure}<Notices items={[trial.current.failure]} />
{:else if trial.current.pending}<p class="row"><ToneIcon tone="busy" /> Preparing…</p>
{:else}
  <div class="pair">
    {#each ['pdf', 'html'] as const as format (format)}
      <a class="button" href={certificateUrl(id, format)} download><Download /> Save as {format.toUpperCase()}</a>
    {/each}
  </div>
{/if}
