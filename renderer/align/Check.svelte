<script lang="ts">
  import { Crosshair, Wrench } from '@lucide/svelte';
  import { twoDigits } from '../../core/base/text.ts';
  import type { StoredMirrorReading } from '../../core/estimate/alignment/mirror-reading.ts';
  import { overallVerdict, POSE_ADVICE } from '../../core/estimate/alignment/result.ts';
  import type { ViewState } from '../../electron/results/state.ts';
  import Chart from '../components/Chart.svelte';
  import Empty from '../components/Empty.svelte';
  import Notices from '../components/Notices.svelte';
  import PictureWithCharts from '../components/PictureWithCharts.svelte';
  import Section from '../components/Section.svelte';
  import { formatAlignment, formatFigure, splitSentences } from '../lib/format.ts';
  import SourcePicker from '../live/SourcePicker.svelte';
  import History from '../session/History.svelte';
  import NextLink from '../session/NextLink.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import { obstacle, solveWhenReady, type Guidance } from '../session/solving.svelte.ts';
  import Step from '../session/Step.svelte';
  import type { StepStatus } from '../session/steps.ts';
  import ViewStrip from '../session/ViewStrip.svelte';
  import AlignFindings from './AlignFindings.svelte';
  import AlignPicture from './AlignPicture.svelte';
  import AlignSettings from './AlignSettings.svelte';
  import BeforeAfter from './BeforeAfter.svelte';
  import { centringChart, histogramChart } from './charts.ts';
  import MirrorSettings from './MirrorSettings.svelte';
  import MountSettings from './MountSettings.svelte';

  interface Props {
    session: OpenSession;
    onadjust: () => void;
  }
  const { session, onadjust }: Props = $props();
  const result = $derived(session.shown.alignment?.data);
  const { imageSize, results } = $derived(session.state);
  const blocked = $derived(obstacle(session, 'alignment', 'Check the alignment'));
  const overall = $derived(result && overallVerdict(result));
  const guidance = $derived.by((): Guidance => {
    if (session.feed && !result && session.views.length === 0)
      return session.settings.mirror
        ? {
            sentence: 'Capture views all round, then adjust the mirror live.',
            detail: 'The gauge is coarse until views have measured the board and the mirror’s shape.',
          }
        : { sentence: 'Adjust the optics live, or capture views to check them.' };
    if (blocked || !result) return blocked ?? { sentence: '' };
    if (overall === 'pass' && !result.mirrorPose) {
      return {
        sentence: `The picture is symmetric${result.centered ? ' and centred' : ''}. Calibrate next.`,
        detail: result.rim && result.centered ? POSE_ADVICE : undefined,
      };
    }
    if (overall === 'pass') return { sentence: 'The optics are aligned. Calibrate next.', detail: result.reason };
    if (result.advice[0] === result.mirrorPose?.instruction) return poseGuidance(result.mirrorPose);
    const offCenter = result.verdict !== 'fail' && overall === 'fail';
    return {
      sentence: result.advice[0],
      detail: offCenter
        ? 'The optics are off centre. If they cannot be adjusted, a calibration allows for it.'
        : result.reason,
    };
  });
  const notes = $derived(
    result
      ? [
          ...result.advice.slice(overall === 'pass' ? 0 : 1),
          ...result.views.flatMap(({ name, reason }) => (reason ? `${name} is not tested. ${reason}` : [])),
        ]
      : [],
  );

  solveWhenReady(() => session, 'alignment');

  function poseGuidance({ instruction, verdict }: StoredMirrorReading): Guidance {
    const [sentence, detail] = splitSentences(instruction);
    return { sentence, detail: detail || (verdict === 'fail' ? 'The mirror is out of tolerance.' : undefined) };
  }

  function caption({ name }: ViewState): StepStatus {
    const P = result?.views.find((view) => view.name === name)?.P ?? null;
    return result && P !== null
      ? { tone: P < result.epsilon ? 'pass' : 'fail', text: `P ${twoDigits(P)}` }
      : { tone: 'idle', text: 'Not tested' };
  }
</script>

<Step {...guidance} activity={session.activity('import', 'detection', 'alignment')}>
  {#snippet actions()}
    {#if session.feed}<button class="button" class:primary={!blocked && overall === 'fail'} onclick={onadjust}>
        <Wrench /> Adjust live
      </button>{/if}
    {#if session.views.length === 0}
      <NextLink {session} step="capture" label="Capture views" />
    {:else}
      <button class="button" class:primary={blocked} onclick={() => session.start('alignment')}>
        {result ? 'Check again' : 'Check'}
      </button>
      {#if !blocked && (overall === 'pass' || !session.feed)}<NextLink
          {session}
          step="calibrate"
          label="Go to Calibrate"
        />{/if}
    {/if}
  {/snippet}

  {#if result && imageSize}
    <PictureWithCharts>
      <AlignPicture {session} {result} size={imageSize} />
      {#snippet charts()}
        <Chart title="Groups of points against ε" options={() => histogramChart(result)} />
        <Chart
          title="Centring: symmetry ● and rim ○"
          options={(width, height) => centringChart(result, width, height)}
        />
      {/snippet}
    </PictureWithCharts>
  {:else}
    <Empty
      icon={Crosshair}
      text="This step tests whether the lens, mirror and sensor share one axis. It needs views of a board, or points marked in Measure, all round the centre."
    />
  {/if}

  {#snippet strip()}<ViewStrip {session} {caption} />{/snippet}
  {#snippet side()}
    {#if result}
      <AlignFindings {result} stale={session.shown.alignment?.stale ?? false} />
      {#if notes.length > 0}<Section><Notices items={notes} /></Section>{/if}
    {/if}
    {#if !session.feed}<SourcePicker {session} title="Adjust with a live gauge" />{/if}
    <BeforeAfter {session} />
    <AlignSettings {session} />
    <MirrorSettings {session} />
    {#if session.settings.mirror}<MountSettings {session} />{/if}
    <History
      results={results.alignment.map((each) => ({
        ...each,
        text: `${formatAlignment(each.headline)}, P ${formatFigure(each.headline.P)}`,
      }))}
      shownId={session.shown.alignment?.id}
      onchoose={(id) => session.show('alignment', id)}
    />
  {/snippet}
</Step>
