<script lang="ts">
  import { Camera, Crosshair } from '@lucide/svelte';
  import { twoDigits } from '../../core/base/text.ts';
  import { overallVerdict, POSE_ADVICE } from '../../core/estimate/alignment/result.ts';
  import type { ViewState } from '../../electron/results/state.ts';
  import Chart from '../components/Chart.svelte';
  import Empty from '../components/Empty.svelte';
  import Notices from '../components/Notices.svelte';
  import PictureWithCharts from '../components/PictureWithCharts.svelte';
  import Section from '../components/Section.svelte';
  import ImportButton from '../import/ImportButton.svelte';
  import { formatAlignment, formatFigure } from '../lib/format.ts';
  import SourcePicker from '../live/SourcePicker.svelte';
  import FixBoard from '../session/FixBoard.svelte';
  import History from '../session/History.svelte';
  import NextLink from '../session/NextLink.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import { obstacle, solveWhenReady, type Guidance } from '../session/solving.svelte.ts';
  import Step from '../session/Step.svelte';
  import type { StepStatus } from '../session/steps.ts';
  import ViewStrip from '../session/ViewStrip.svelte';
  import { withWrongBoard } from '../session/wrong-board.ts';
  import ImageSizeFields from '../setup/ImageSizeFields.svelte';
  import { adviceOnCheck } from './advice.ts';
  import AlignFindings from './AlignFindings.svelte';
  import AlignPicture from './AlignPicture.svelte';
  import AlignSettings from './AlignSettings.svelte';
  import BeforeAfter from './BeforeAfter.svelte';
  import { centringChart } from './charts.ts';
  import MirrorSettings from './MirrorSettings.svelte';
  import MountSettings from './MountSettings.svelte';

  interface Props {
    session: OpenSession;
    oncapture: () => void;
  }
  const { session, oncapture }: Props = $props();
  const result = $derived(session.shown.alignment?.data);
  const { imageSize, results } = $derived(session.state);
  const blocked = $derived(obstacle(session, 'alignment', 'Check the alignment'));
  const overall = $derived(result && overallVerdict(result));
  const guidance = $derived.by((): Guidance => {
    if (
      session.views.length === 0 &&
      !session.failure('import') &&
      session.missingFiles.length === 0 &&
      session.settings.adjustments.length === 0
    )
      return {
        sentence: 'Go live, or add photos of the board.',
        detail: 'Take ten or more, close up and all round the centre.',
      };
    if (blocked || !result) return blocked ?? { sentence: '' };
    if (overall === 'pass' && !result.mirrorPose) {
      return {
        sentence: `The picture is symmetric${result.centered ? ' and centred' : ''}. Calibrate next.`,
        detail: result.rim && result.centered ? POSE_ADVICE : undefined,
      };
    }
    if (overall === 'pass') return { sentence: 'The optics are aligned. Calibrate next.', detail: result.reason };
    return adviceOnCheck(result);
  });
  const notes = $derived(
    result
      ? [
          ...result.advice.slice(overall === 'pass' ? 0 : 1),
          ...result.warnings,
          ...result.views.flatMap(({ name, reason }) => (reason ? `${name} is not tested. ${reason}` : [])),
        ]
      : [],
  );

  solveWhenReady(() => session, 'alignment');

  function caption({ name }: ViewState): StepStatus {
    const P = result?.views.find((view) => view.name === name)?.P ?? null;
    return result && P !== null
      ? { tone: P < result.epsilon ? 'pass' : 'fail', text: `P ${twoDigits(P)}` }
      : { tone: 'idle', text: 'Not tested' };
  }
</script>

<Step {...guidance} activity={session.activity('import', 'detection', 'alignment')}>
  {#snippet actions()}
    {#if session.feed}<button class="button" class:primary={session.views.length === 0} onclick={oncapture}>
        <Camera /> Capture views
      </button>{/if}
    {#if withWrongBoard(session)}<FixBoard {session} />
    {:else if session.missingFiles.length > 0}<NextLink {session} step="capture" label="Go to the views" />
    {:else if session.views.length > 0}
      <button class="button" class:primary={blocked} onclick={() => session.start('alignment')}>
        {result ? 'Check again' : 'Check'}
      </button>
      {#if !blocked && overall === 'fail'}<NextLink {session} step="adjust" label="Adjust" />
      {:else if !blocked}<NextLink
          {session}
          step="calibrate"
          label="Go to Calibrate"
          primary={overall === 'pass'}
        />{/if}
    {/if}
  {/snippet}

  {#if result && imageSize && session.views.length > 0}
    <PictureWithCharts>
      <AlignPicture {session} {result} size={imageSize} />
      {#snippet charts()}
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
    >
      <ImportButton sessionId={session.id} folder /><ImportButton sessionId={session.id} />
    </Empty>
  {/if}

  {#snippet strip()}<ViewStrip {session} {caption} />{/snippet}
  {#snippet side()}
    {#if result && session.views.length > 0}
      <AlignFindings {result} stale={session.shown.alignment?.stale ?? false} />
      {#if notes.length > 0}<Section><Notices items={notes} /></Section>{/if}
    {/if}
    {#if !session.feed}<SourcePicker {session} title="Live capture" />{/if}
    {#if session.views.length > 0}
      <Section title="More views">
        <div class="pair"><ImportButton sessionId={session.id} folder /><ImportButton sessionId={session.id} /></div>
      </Section>
    {/if}
    <ImageSizeFields {session} />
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
