<script lang="ts">
  import { Camera, Square } from '@lucide/svelte';

  import type { Snippet } from 'svelte';
  import { polygonPath } from '../../core/base/geometry/paths.ts';
  import { goalPxOf, MIN_COVERAGE, MIN_VIEWS, wantedPxOf } from '../../core/assess/guidance/plan.ts';
  import { twoDigits } from '../../core/base/text.ts';
  import FieldMap from '../calibrate/FieldMap.svelte';
  import FieldMapKeys from '../calibrate/FieldMapKeys.svelte';
  import FieldSettings from '../calibrate/FieldSettings.svelte';
  import Findings from '../calibrate/Findings.svelte';
  import { describeView } from '../capture/view-status.ts';
  import Goal from '../components/Goal.svelte';
  import Notices from '../components/Notices.svelte';
  import Section from '../components/Section.svelte';
  import Segments from '../components/Segments.svelte';
  import { splitSentences } from '../lib/format.ts';
  import NextLink from '../session/NextLink.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import Step from '../session/Step.svelte';
  import ViewStrip from '../session/ViewStrip.svelte';
  import BenchControls from './BenchControls.svelte';
  import CameraControls from './CameraControls.svelte';
  import type { LiveFeed } from './feed.svelte.ts';
  import LiveViewer from './LiveViewer.svelte';
  import Pedal from './Pedal.svelte';

  interface Props {
    session: OpenSession;
    feed: LiveFeed;
    /** The way on, in place of the usual one. It is told whether the views are enough. */
    onward?: Snippet<[boolean]>;
  }
  const { session, feed, onward }: Props = $props();
  const MAPS = [
    ['uncertainty', 'Uncertainty'],
    ['coverage', 'Coverage'],
    ['none', 'None'],
  ] as const;
  let map = $state<(typeof MAPS)[number][0]>('uncertainty');
  const { frame, trouble } = $derived(feed);
  const coaching = $derived(frame?.coaching);
  const done = $derived(coaching?.done ?? false);

  const result = $derived(session.shown.calibration?.data);
  const guidance = $derived(result?.guidance);
  const accuracyPx = $derived(goalPxOf(result, wantedPxOf(session.settings)));
  const [sentence, detail] = $derived(
    trouble ? splitSentences(trouble.message) : [coaching?.sentence ?? 'Opening the camera…', coaching?.detail],
  );
  const goals = $derived([
    {
      label: 'Uncertainty',
      met: guidance && guidance.uncertaintyPx <= accuracyPx,
      value: guidance ? `${twoDigits(guidance.uncertaintyPx)} px` : '–',
      aim: `${twoDigits(accuracyPx)} px`,
    },
    {
      label: 'Coverage',
      met: guidance && guidance.coverage >= MIN_COVERAGE,
      value: guidance ? `${Math.floor(100 * guidance.coverage)}%` : '–',
      aim: `${100 * MIN_COVERAGE}%`,
    },
    { label: 'Views', met: session.state.usableViews >= MIN_VIEWS, value: session.state.usableViews, aim: MIN_VIEWS },
  ]);
  const warnings = $derived([
    ...(frame?.readings?.autofocus
      ? ['Autofocus is on. It changes the focal length from view to view, so turn it off.']
      : []),
    ...(frame?.corners.clipped
      ? ['The light squares are clipped, which shifts the corners. Lower the exposure or the gain.']
      : []),
    ...[session.failure('calibration') ?? []].flat(),
  ]);

  $effect(() => feed.want('capture'));
</script>

<Pedal {feed} />

<Step {sentence} {detail}>
  {#snippet actions()}
    {#if onward}{@render onward(done)}
    {:else if done}<NextLink {session} step="result" label="See the result" />{/if}
    <button class="button" onclick={() => session.stopLive()}><Square /> Stop</button>
  {/snippet}

  <LiveViewer {feed}>
    {#snippet under(unit)}
      {#if guidance && map !== 'none'}<FieldMap {guidance} {map} {accuracyPx} {unit} />{/if}
      {#if coaching && coaching.outline.length > 0}
        {@const path = polygonPath(coaching.outline)}
        <g stroke-linejoin="round" data-outline>
          <path d={path} stroke="black" stroke-width={7 * unit} opacity="0.6" />
          <path d={path} stroke="white" stroke-width={3 * unit} />
          <path
            d={path}
            stroke="var(--mark)"
            stroke-width={8 * unit}
            pathLength="1"
            stroke-dasharray="{coaching.held} 1"
          />
        </g>
      {/if}
    {/snippet}
    {#snippet keys()}{#if guidance && map !== 'none'}<FieldMapKeys {guidance} {map} {accuracyPx} />{/if}{/snippet}
  </LiveViewer>

  {#snippet strip()}<ViewStrip {session} caption={describeView} newestInSight />{/snippet}
  {#snippet side()}
    <Section>
      {#each goals as goal (goal.label)}<Goal {...goal} />{/each}
      <Notices items={warnings} />
      <Findings {session} findings={result?.findings ?? []} />
      <div class="pair">
        <button class="button" title="Space" onclick={() => feed.capture()}><Camera /> Capture</button>
        <button class="button" disabled={done} onclick={() => feed.skip()}>Can’t reach it</button>
      </div>
      <Segments label="Map" value={map} options={MAPS} onchange={(chosen) => (map = chosen)} />
    </Section>
    {#if feed.bench && frame}<BenchControls bench={feed.bench} size={[frame.width, frame.height]} />{/if}
    <FieldSettings {session} />
    <CameraControls {feed} />
  {/snippet}
</Step>
