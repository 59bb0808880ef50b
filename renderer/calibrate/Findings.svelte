<script lang="ts">
  import { SEPARABLE_KINDS, type Finding } from '../../core/estimate/intrinsics/result.ts';
  import Notices from '../components/Notices.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import { leaveOut, splitOff } from '../session/view-groups.ts';

  interface Props {
    session: OpenSession;
    findings: readonly Finding[];
    /** Calibrates again once the views are gone. */
    onchange?: () => void;
    /** For one camera of a rig. */
    prefix?: string;
  }
  const { session, findings, onchange, prefix = '' }: Props = $props();
</script>

{#each findings as { kind, views: names, message } (message)}
  {@const views = session.views.filter(({ name }) => names.includes(name))}
  <Notices items={[prefix + message]} />
  {#if views.length > 0 && views.length < session.state.usableViews}
    <div class="row">
      <button class="button" onclick={() => leaveOut(session, views, onchange)}>Leave them out</button>
      {#if SEPARABLE_KINDS.includes(kind)}
        <button class="button" onclick={() => splitOff(session, views, onchange)}>Split the session</button>
      {/if}
    </div>
  {/if}
{/each}

<style>
  .row {
    flex-wrap: wrap;
  }
</style>
