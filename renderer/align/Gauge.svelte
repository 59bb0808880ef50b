<script lang="ts">
  import * as Plot from '@observablehq/plot';
  import { onMount, untrack } from 'svelte';
  import { clamp } from '../../core/base/math/statistics.ts';
  import { counted, twoDigits } from '../../core/base/text.ts';
  import type { GaugeReading } from '../../core/estimate/alignment/gauge-reading.ts';
  import Chart from '../components/Chart.svelte';
  import Section from '../components/Section.svelte';
  import Switch from '../components/Switch.svelte';
  import { splitSentences } from '../lib/format.ts';
  import { stepHref } from '../lib/route.svelte.ts';
  import type { LiveFeed } from '../live/feed.svelte.ts';
  import LiveViewer from '../live/LiveViewer.svelte';
  import { playNotes } from '../live/sounds.ts';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import { VIEWS_STEP } from '../session/step-names.ts';
  import Step from '../session/Step.svelte';
  import Dial from './Dial.svelte';
  import { Lesson } from './lesson.svelte.ts';
  import MirrorKnobs from './MirrorKnobs.svelte';
  import MirrorSettings from './MirrorSettings.svelte';
  import MountSettings from './MountSettings.svelte';
  import RimMark from './RimMark.svelte';
  import TeachScrew from './TeachScrew.svelte';

  interface Props {
    session: OpenSession;
    feed: LiveFeed;
    onclose: () => void;
  }
  const { session, feed, onclose }: Props = $props();
  const TREND_SECONDS = 30;
  let tone = $state(false);
  let trend = $state.raw<{ atS: number; score: number }[]>([]);
  let [before, after]: (string | null)[] = [null, null];
  let [changed, firstPool] = [true, true];
  const gauge = $derived(feed.trouble ? null : feed.frame?.gauge);
  const lesson = new Lesson(() => session);
  const [sentence, why] = $derived(splitSentences(gauge?.instruction ?? 'Opening the camera…'));
  /** A lesson cannot go on without a reading, and then the gauge says why. */
  const teaching = $derived(lesson.stage === 'turn' || gauge?.dials.length ? lesson.sentence : null);
  const passed = $derived(gauge?.verdict === 'pass' && !lesson.stage);
  const summary = ({ dials }: GaugeReading): string =>
    dials.map(({ value, unit }) => `${twoDigits(Math.hypot(...value))}${unit}`).join(', ');

  $effect(() => feed.want('adjust'));
  $effect(() => {
    const reading = gauge;
    if (!reading || reading.score === null) return;
    const [atS, score] = [performance.now() / 1000, clamp(reading.score, 0.1, 30)];
    after = summary(reading);
    // Until something moves, each reading is a better one of the state on arrival.
    if (before === null || (firstPool && reading.frames > 1)) before = after;
    else firstPool = false;
    untrack(() => {
      lesson.observe(reading);
      trend = [...trend.filter((each) => each.atS > atS - TREND_SECONDS), { atS, score }];
      // The pitch rises as the error falls, and jumps an octave inside the tolerance.
      if (tone) playNotes([score <= 1 ? 1320 : 660 / score ** 0.35], 0.09);
    });
  });

  // The views are set aside at once, so that no crash or detour can leave them to be pooled with later ones.
  onMount(() => {
    const earlier = session.settings.adjustments;
    session.noteAdjustment();
    const noted = session.settings.adjustments.slice(-1);
    return () => session.update({ adjustments: changed ? [...earlier, { ...noted[0], before, after }] : earlier });
  });

  function leaveUnchanged(): void {
    changed = false;
    onclose();
  }

  function trendChart(): Plot.PlotOptions {
    const nowS = trend.at(-1)?.atS ?? 0;
    return {
      x: { domain: [-TREND_SECONDS, 0], label: 'Seconds', labelArrow: false, ticks: 3 },
      y: {
        type: 'log',
        domain: [0.1, 30],
        label: 'Times the tolerance',
        labelArrow: false,
        ticks: [0.1, 1, 10],
        tickFormat: String,
        grid: true,
      },
      marks: [
        Plot.ruleY([1], { stroke: 'var(--pass)' }),
        Plot.line(trend, { x: ({ atS }) => atS - nowS, y: 'score', stroke: 'var(--accent)', strokeWidth: 2 }),
      ],
    };
  }
</script>

<Step
  sentence={feed.trouble?.message ?? teaching ?? sentence}
  detail={passed ? 'Lock the screws, then capture views all round to confirm it.' : teaching ? undefined : why}
>
  {#snippet actions()}
    {#if lesson.stage}
      <button class="button" onclick={() => lesson.cancel()}>Cancel</button>
      <button class="button primary" disabled={lesson.stage !== 'turn'} onclick={() => lesson.confirmTurn()}>
        Done
      </button>
    {:else}
      <a class="button" class:primary={passed} href={stepHref(session.id, VIEWS_STEP[session.job])}>Finish</a>
    {/if}
  {/snippet}

  <div class="panes">
    <div class="dials">
      {#each gauge?.dials ?? [] as dial (dial.label)}<Dial {dial} />{:else}<p class="muted">No reading yet.</p>{/each}
    </div>
    <LiveViewer {feed}>
      {#snippet under()}{#if gauge?.rim}<RimMark rim={gauge.rim} />{/if}{/snippet}
    </LiveViewer>
    <Chart title="Trend" options={trendChart} />
  </div>

  {#snippet side()}
    <Section title="Live gauge">
      <p class="note">
        {#if gauge && gauge.frames > 0}Pooling {counted(gauge.frames, 'frame')} since anything moved.{/if}
        A tilt is named by where the back of the mirror’s axis goes, as the picture shows it.
      </p>
      <Switch label="Tone, higher when closer" checked={tone} onchange={(checked) => (tone = checked)} />
      <button class="button" onclick={leaveUnchanged}>Leave: I changed nothing</button>
    </Section>
    {#if session.settings.mirror}
      <MountSettings {session}>
        <TeachScrew {lesson} mount={session.settings.mount} ready={Boolean(gauge?.dials.length)} />
      </MountSettings>
    {/if}
    {#if feed.source.kind === 'bench' && feed.source.camera === 'adjustable'}<MirrorKnobs {session} />{/if}
    <MirrorSettings {session} />
  {/snippet}
</Step>

<style>
  .panes {
    display: grid;
    grid-template: minmax(0, 1.4fr) minmax(0, 1fr) / repeat(2, minmax(0, 1fr));
  }
  .dials {
    display: flex;
    grid-column: span 2;
    border-bottom: 1px solid var(--line);
    background: var(--background);
  }
  .dials p {
    margin: auto;
    font-size: var(--text-l);
  }
</style>
