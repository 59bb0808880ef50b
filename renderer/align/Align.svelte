<script lang="ts">
  import { Crosshair } from '@lucide/svelte';
  import { CENTER_LABELS, overallVerdict } from '../../core/alignment/result.ts';
  import { formatPixel, twoDigits } from '../../core/text.ts';
  import type { ViewState } from '../../electron/lab/state.ts';
  import Chart from '../components/Chart.svelte';
  import Empty from '../components/Empty.svelte';
  import Figures from '../components/Figures.svelte';
  import Key from '../components/Key.svelte';
  import Notices from '../components/Notices.svelte';
  import Photo from '../components/Photo.svelte';
  import Section from '../components/Section.svelte';
  import Verdict from '../components/Verdict.svelte';
  import Viewer from '../components/Viewer.svelte';
  import { formatFigure, formatPx, splitSentences } from '../lib/format.ts';
  import { crossesPath, dotsPath, pairsOf, ringsPath } from '../lib/paths.ts';
  import { VERDICT_LABELS, VERDICT_TONES } from '../lib/tones.ts';
  import History from '../session/History.svelte';
  import NextLink from '../session/NextLink.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import { obstacle, solveWhenReady, type Guidance } from '../session/solving.svelte.ts';
  import Step from '../session/Step.svelte';
  import type { StepStatus } from '../session/steps.ts';
  import ViewStrip from '../session/ViewStrip.svelte';
  import AlignSettings from './AlignSettings.svelte';
  import { centringChart, histogramChart } from './charts.ts';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  const result = $derived(session.alignment?.data);
  const stale = $derived(session.alignment?.stale ?? false);
  const { imageSize, usableViews, results } = $derived(session.state);
  const blocked = $derived(obstacle(session, 'alignment', 'Check the alignment'));
  const guidance = $derived.by((): Guidance => {
    if (blocked || !result) return blocked ?? { sentence: '' };
    if (overallVerdict(result) === 'pass')
      return { sentence: 'The optics are aligned. Calibrate next.', detail: result.reason };
    if (result.centered !== false) return { sentence: result.advice[0], detail: result.reason };
    const [detail, sentence] = splitSentences(result.advice[0]);
    return { sentence, detail: `${detail} A calibration allows for this.` };
  });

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
    {#if usableViews === 0}
      <NextLink {session} step="capture" label="Capture views" />
    {:else}
      <button class="button" class:primary={blocked} onclick={() => session.start('alignment')}>
        {result ? 'Check again' : 'Check'}
      </button>
      {#if !blocked}<NextLink {session} step="calibrate" label="Go to Calibrate" />{/if}
    {/if}
  {/snippet}

  {#if result && imageSize}
    <div class="panes">
      <Viewer size={imageSize} label="The corners of all views, and the centres">
        {#snippet picture()}<Photo view={session.selectedView} dimmed />{/snippet}
        {#snippet marks(unit)}
          <g stroke-linecap="round">
            <path
              d={dotsPath(session.views.flatMap(({ pixels }) => pairsOf(pixels)))}
              stroke="var(--mark-guide)"
              stroke-width={2.5 * unit}
            />
            <path
              d={dotsPath(pairsOf(session.selectedView?.pixels ?? []))}
              stroke="var(--mark)"
              stroke-width={5 * unit}
            />
          </g>
          <path d={crossesPath([result.imageCenter], 14 * unit)} stroke="white" />
          <path
            d={ringsPath([result.center], 7 * unit) + crossesPath([result.center], 3 * unit)}
            stroke="var(--mark-second)"
          />
        {/snippet}
        {#snippet legend()}
          <Key color="var(--mark-second)" text="Tested centre" /><Key color="white" text="Image centre" /><Key
            color="var(--mark-guide)"
            text="All corners"
          />
        {/snippet}
      </Viewer>
      <div class="charts">
        <Chart title="Six-point groups against ε" options={() => histogramChart(result)} />
        <Chart title="Centre of symmetry" options={(width, height) => centringChart(result, width, height)} />
      </div>
    </div>
  {:else}
    <Empty
      icon={Crosshair}
      text="This step tests whether the lens, mirror and sensor share one axis. It needs views of a flat board, all round the centre."
    />
  {/if}

  {#snippet strip()}<ViewStrip {session} {caption} />{/snippet}
  {#snippet side()}
    {#if result}
      <Section>
        <Verdict tone={VERDICT_TONES[result.verdict]} label="ε test: {result.verdict}" {stale} />
        <p class="reading">
          P = {formatFigure(result.P)}
          <span class="muted">
            {result.P === null ? '' : result.P < result.epsilon ? '<' : '≥'} ε = {result.epsilon}
          </span>
        </p>
        <Figures
          rows={[
            ['Raw P, with noise', formatFigure(result.rawP)],
            ['Tangential RMS', formatPx(result.tangentialRmsPx, 2)],
            ['Smallest fault seen', result.visibleFaultDeg === null ? null : `${twoDigits(result.visibleFaultDeg)}°`],
          ]}
        />
        <p class="note">About {formatPixel(result.center)}, {CENTER_LABELS[result.centerSource]}.</p>
      </Section>
      <Section>
        {#if result.centered === null}
          <Verdict tone="idle" label="Centring: not measured" {stale} />
        {:else}
          <Verdict
            tone={result.centered ? 'pass' : 'fail'}
            label="Centring: {result.centered ? 'pass' : 'fail'}"
            {stale}
          />
          <Figures
            rows={[
              [
                'From the image centre',
                `${result.offsetPx?.toFixed(1)} ± ${formatPx(result.symmetryCenterErrorPx, 1)}`,
              ],
              ['Tolerance', `${result.tolerancePx} px`],
            ]}
          />
        {/if}
        <Notices items={result.advice.slice(overallVerdict(result) === 'pass' ? 0 : 1)} />
      </Section>
    {/if}
    <AlignSettings {session} />
    <History
      results={results.alignment.map((each) => ({
        ...each,
        text: `${VERDICT_LABELS[each.headline.verdict]}, P ${formatFigure(each.headline.P)}`,
      }))}
      shownId={session.alignment?.id}
      onchoose={(id) => session.show('alignment', id)}
    />
  {/snippet}
</Step>

<style>
  .panes {
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr) 300px;
  }
  .charts {
    display: grid;
    grid-template-rows: 1fr 1.15fr;
    gap: 1px;
    padding-left: 1px;
    background: var(--line);
  }
  .reading {
    font-size: var(--text-xl);
    font-weight: 600;
  }
  .reading span {
    font-size: var(--text-l);
    font-weight: 400;
  }
</style>
