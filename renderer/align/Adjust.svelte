<!-- Adjust: the move that the last check asks for, and the live gauge to make it by. -->
<script lang="ts">
  import { Wrench } from '@lucide/svelte';
  import { overallVerdict } from '../../core/estimate/alignment/result.ts';
  import Chart from '../components/Chart.svelte';
  import Empty from '../components/Empty.svelte';
  import { stepHref } from '../lib/route.svelte.ts';
  import SourcePicker from '../live/SourcePicker.svelte';
  import NextLink from '../session/NextLink.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import type { Guidance } from '../session/solving.svelte.ts';
  import Step from '../session/Step.svelte';
  import { adviceOnCheck } from './advice.ts';
  import BeforeAfter from './BeforeAfter.svelte';
  import { centringChart } from './charts.ts';
  import Dial from './Dial.svelte';
  import Gauge from './Gauge.svelte';
  import MountSettings from './MountSettings.svelte';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  /** The gauge sets the views so far aside, so it starts only when it is asked for. */
  let gauging = $state(false);
  const check = $derived(session.shown.alignment?.stale ? undefined : session.shown.alignment?.data);
  const verdict = $derived(check && overallVerdict(check));
  const dials = $derived(check?.mirrorPose?.dials ?? []);
  const guidance = $derived.by((): Guidance => {
    if (verdict === 'pass') return { sentence: 'Nothing needs adjusting. Calibrate next.' };
    if (check) return adviceOnCheck(check);
    return session.feed
      ? {
          sentence: 'Adjust the mirror by the live gauge.',
          detail: 'Check it first to record how it came, and for a finer gauge.',
        }
      : { sentence: 'Check the mirror first, to learn which way to move it.' };
  });
</script>

{#if gauging && session.feed}
  <Gauge {session} feed={session.feed} onclose={() => (gauging = false)} />
{:else}
  <Step {...guidance} activity={session.activity('alignment')}>
    {#snippet actions()}
      {#if session.feed}
        <button class="button" class:primary={!verdict || verdict === 'fail'} onclick={() => (gauging = true)}>
          <Wrench /> Adjust live
        </button>
      {:else if verdict === 'fail'}
        <a class="button primary" href={stepHref(session.id, 'align')} onclick={() => session.noteAdjustment()}>
          I have adjusted it
        </a>
      {/if}
      {#if verdict === 'pass'}<NextLink {session} step="calibrate" label="Go to Calibrate" />
      {:else if verdict === 'fail'}<NextLink {session} step="calibrate" label="Leave it as it is" primary={false} />
      {:else}<NextLink {session} step="align" label="Go to Check" primary={Boolean(verdict) || !session.feed} />{/if}
    {/snippet}

    {#if dials.length > 0}
      <div class="dials">
        {#each dials as dial (dial.label)}<Dial {dial} />{/each}
      </div>
    {:else if check}
      <Chart title="Centring: symmetry ● and rim ○" options={(width, height) => centringChart(check, width, height)} />
    {:else}
      <Empty icon={Wrench} text="This step shows how far the mirror is from its place, and which way to move it." />
    {/if}

    {#snippet side()}
      {#if !session.feed}<SourcePicker {session} title="Adjust with a live gauge" />{/if}
      {#if session.settings.adjustments.length > 0}<BeforeAfter {session} />{/if}
      {#if session.settings.mirror}<MountSettings {session} />{/if}
    {/snippet}
  </Step>
{/if}

<style>
  .dials {
    display: flex;
    background: var(--background);
  }
</style>
