<script lang="ts">
  import { RotateCcw } from '@lucide/svelte';
  import { untrack } from 'svelte';
  import { counted, twoDigits } from '../../core/base/text.ts';
  import { SWEEP_ACCURACY } from '../../core/estimate/selfcal/sweep-guidance.ts';
  import Figures from '../components/Figures.svelte';
  import Goal from '../components/Goal.svelte';
  import Section from '../components/Section.svelte';
  import { splitSentences } from '../lib/format.ts';
  import { stepHref } from '../lib/route.svelte.ts';
  import CameraControls from '../live/CameraControls.svelte';
  import type { LiveFeed } from '../live/feed.svelte.ts';
  import LiveViewer from '../live/LiveViewer.svelte';
  import { playNotes } from '../live/sounds.ts';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import Step from '../session/Step.svelte';
  import ViewStrip from '../session/ViewStrip.svelte';
  import AxesChart from './AxesChart.svelte';
  import StandControls from './StandControls.svelte';

  interface Props {
    session: OpenSession;
    feed: LiveFeed;
    onclose: () => void;
  }
  const { session, feed, onclose }: Props = $props();
  const sweep = $derived(feed.frame?.sweep);
  const axes = $derived(sweep?.axes ?? null);
  const [sentence, detail] = $derived(
    feed.trouble ? splitSentences(feed.trouble.message) : [sweep?.sentence ?? 'Opening the camera…', sweep?.detail],
  );
  const done = $derived(sweep?.done ?? false);
  const relativeError = $derived(sweep?.focal ? sweep.focal.standardErrorPx / sweep.focal.px : null);
  const turns = $derived([
    ['First axis', axes?.firstDeg ?? 0],
    ['Second axis', axes?.secondDeg ?? 0],
  ] as const);

  $effect(() => feed.want('sweep'));
  // The operator is looking at the camera, so a new instruction is sounded.
  let heard = untrack(() => sentence);
  $effect(() => {
    if (sentence !== heard) playNotes(done ? [660, 880, 1320] : [880], done ? 0.2 : 0.12);
    heard = sentence;
  });

  async function finish(): Promise<void> {
    const hasViews = (sweep?.views ?? 0) > 1;
    await session.stopLive();
    onclose();
    if (!hasViews) return;
    await session.start('selfcal');
    location.hash = stepHref(session.id, 'selfcal');
  }
</script>

<Step {sentence} {detail}>
  {#snippet actions()}
    <button class="button" onclick={() => feed.restartSweep()}><RotateCcw /> Start again</button>
    <button class="button" class:primary={done} onclick={finish}>Finish</button>
  {/snippet}

  <LiveViewer {feed} />

  {#snippet strip()}<ViewStrip {session} newestInSight />{/snippet}
  {#snippet side()}
    <Section>
      {#each turns as [label, deg] (label)}
        <Goal
          {label}
          met={!!sweep && deg >= sweep.wantedDeg}
          value="{Math.floor(deg)}°"
          aim="{Math.ceil(sweep?.wantedDeg ?? 0)}°"
        />
      {/each}
      <Goal
        label="Focal length"
        met={axes?.kind === 'two' && relativeError !== null && relativeError <= SWEEP_ACCURACY}
        value={relativeError === null ? '–' : `± ${twoDigits(100 * relativeError)}%`}
        aim="± {twoDigits(100 * SWEEP_ACCURACY)}%"
      />
      <Figures
        rows={[
          ['Saved', counted(sweep?.views ?? 0, 'frame')],
          ['Parallax', sweep?.parallax ? `${sweep.parallax.deg.toFixed(2)}°` : '–'],
        ]}
      />
    </Section>
    <div class="chart"><AxesChart {axes} /></div>
    {#if feed.bench}<StandControls bench={feed.bench} names={['panDeg', 'tiltDeg', 'walkMm', 'railMm']} />{/if}
    <CameraControls {feed} />
  {/snippet}
</Step>

<style>
  .chart {
    display: grid;
    height: 210px;
    border-bottom: 1px solid var(--line);
  }
</style>
