<!-- Sweep and Self-calibrate. Either can go live. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import Review from '../capture/Review.svelte';
  import { route } from '../lib/route.svelte.ts';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import Findings from './Findings.svelte';
  import LiveRail from './LiveRail.svelte';
  import LiveSweep from './LiveSweep.svelte';
  import SweepSource from './SweepSource.svelte';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  /** A sweep saves frames, so it starts by itself only in a session that has none. */
  let doing = $state<'sweep' | 'rail' | null>(untrack(() => (session.views.length === 0 ? 'sweep' : null)));
  const Idle = $derived(route.current.page === 'session' && route.current.step === 'sweep' ? Review : Findings);
  const onclose = (): null => (doing = null);
</script>

{#if session.feed && doing === 'sweep'}
  {#key session.feed}<LiveSweep {session} feed={session.feed} {onclose} />{/key}
{:else if session.feed && doing === 'rail'}
  <LiveRail {session} feed={session.feed} {onclose} />
{:else}
  <Idle {session}>
    {#snippet live()}<SweepSource {session} onlive={(chosen) => (doing = chosen)} />{/snippet}
  </Idle>
{/if}
