<!-- Photos that were dropped start as a lens's. When they show a mirror, that job is one click away. -->
<script lang="ts">
  import { asking } from '../lib/asking.svelte.ts';
  import { api, byId, jsonOf } from '../lib/client.ts';
  import { stepHref } from '../lib/route.svelte.ts';
  import type { OpenSession } from './open-session.svelte.ts';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  const id = $derived(session.id);
  const isOpenQuestion = $derived(
    session.job === 'lens' &&
      !session.settings.spec &&
      session.state.rigId === null &&
      session.state.usableViews > 0 &&
      !session.feed &&
      !session.activity('import', 'detection'),
  );
  const mirror = asking(() => (isOpenQuestion ? jsonOf(api.sessions[':id']['mirror-seen'].$get(byId(id))) : null));
</script>

{#if mirror.current.value?.seen}
  <div class="stack">
    <p class="note">These photos show a mirror. Is it to be aligned?</p>
    <a class="button" href={stepHref(id, 'align')} onclick={() => session.update({ job: 'mirror' })}>Align a mirror</a>
  </div>
{/if}

<style>
  div {
    margin-top: var(--space-1);
    padding: var(--space-2);
    border: 1px solid var(--accent);
    border-radius: var(--radius);
  }
</style>
