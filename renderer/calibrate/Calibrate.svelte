<script lang="ts">
  import { Aperture } from '@lucide/svelte';
  import { goalPxOf, planNext, wantedPxOf } from '../../core/assess/guidance/plan.ts';
  import { polygonPath } from '../../core/base/geometry/paths.ts';
  import { twoDigits } from '../../core/base/text.ts';
  import { modelNamed } from '../../core/camera/models/registry.ts';
  import { opticsRows } from '../../core/estimate/intrinsics/describe.ts';
  import { TRUST_LABELS } from '../../core/estimate/intrinsics/result.ts';
  import Empty from '../components/Empty.svelte';
  import Figures from '../components/Figures.svelte';
  import Headline from '../components/Headline.svelte';
  import Key from '../components/Key.svelte';
  import More from '../components/More.svelte';
  import Notices from '../components/Notices.svelte';
  import Photo from '../components/Photo.svelte';
  import Section from '../components/Section.svelte';
  import Tabbed from '../components/Tabbed.svelte';
  import Verdict from '../components/Verdict.svelte';
  import Viewer from '../components/Viewer.svelte';
  import { adviceOf, formatPx } from '../lib/format.ts';
  import { TRUST_TONES } from '../lib/tones.ts';
  import FixBoard from '../session/FixBoard.svelte';
  import History from '../session/History.svelte';
  import NextLink from '../session/NextLink.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import { obstacle, solveWhenReady, type Guidance } from '../session/solving.svelte.ts';
  import { VIEWS_STEP } from '../session/step-names.ts';
  import Step from '../session/Step.svelte';
  import ViewStrip from '../session/ViewStrip.svelte';
  import { withWrongBoard } from '../session/wrong-board.ts';
  import BoardShape from './BoardShape.svelte';
  import CalibrateSettings from './CalibrateSettings.svelte';
  import FieldMap from './FieldMap.svelte';
  import FieldMapKeys from './FieldMapKeys.svelte';
  import FieldSettings from './FieldSettings.svelte';
  import Findings from './Findings.svelte';
  import Models from './Models.svelte';
  import Parameters from './Parameters.svelte';
  import Patterns from './Patterns.svelte';
  import Poses from './Poses.svelte';
  import Residuals from './Residuals.svelte';
  import { describeFit } from './view-fit.ts';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  const PANES = [
    ['residuals', 'Residuals'],
    ['patterns', 'Patterns'],
    ['board', 'Board'],
    ['uncertainty', 'Uncertainty'],
    ['coverage', 'Coverage'],
    ['poses', 'Board poses'],
    ['models', 'Models'],
  ] as const;
  let chosen = $state<(typeof PANES)[number][0]>('residuals');
  const result = $derived(session.shown.calibration?.data);
  // A self-calibration has no boards, and so no map of where to hold the next.
  const panes = $derived(
    PANES.filter(([key]) => !result?.selfCalibrated || ['residuals', 'patterns', 'models'].includes(key)),
  );
  const pane = $derived(panes.some(([key]) => key === chosen) ? chosen : 'residuals');
  const { usableViews, results, board } = $derived(session.state);
  const unit = $derived(board ? (session.settings.squareMm ? 'mm' : 'squares') : 'target units');
  const accuracyPx = $derived(goalPxOf(result, wantedPxOf(session.settings)));
  const next = $derived(result?.guidance && planNext(result, wantedPxOf(session.settings)).next);
  const findings = $derived(result?.findings ?? []);
  const blocked = $derived(obstacle(session, 'calibration', 'Calibrate'));
  const guidance = $derived.by((): Guidance => {
    if (result?.selfCalibrated && !session.failure('calibration'))
      return {
        sentence:
          usableViews > 0
            ? 'Calibrate from the board to replace this self-calibration.'
            : 'This camera was self-calibrated.',
        detail: usableViews > 0 ? undefined : 'Views of a board would make it surer.',
      };
    if (blocked || !result) return blocked ?? { sentence: '' };
    if (result.trust === 'good' && result.guidance && result.guidance.uncertaintyPx > accuracyPx) {
      return {
        sentence: 'The camera is calibrated. More views would make it surer.',
        detail: `The uncertainty is above the ${twoDigits(accuracyPx)} px wanted. ${next?.sentence ?? ''}`,
      };
    }
    if (result.trust === 'good')
      return {
        sentence: 'The camera is calibrated. See whether it passes.',
        detail: 'A good fit leaves short arrows that point every way.',
      };
    return adviceOf(result.warnings[0]);
  });

  solveWhenReady(() => session, 'calibration');
</script>

<Step {...guidance} activity={session.activity('import', 'detection', 'calibration')}>
  {#snippet actions()}
    {#if withWrongBoard(session)}<FixBoard {session} />
    {:else if usableViews === 0}
      <NextLink {session} step={VIEWS_STEP[session.job]} label="Capture views" primary={!result} />
    {:else}
      <button
        class="button"
        class:primary={blocked || result?.selfCalibrated}
        onclick={() => session.start('calibration')}
      >
        {result ? 'Calibrate again' : 'Calibrate'}
      </button>
      {#if !blocked && result?.trust === 'undetermined'}
        <NextLink {session} step="capture" label="Add views" />
      {:else if !blocked}<NextLink
          {session}
          step="result"
          label="See the result"
          primary={result?.trust === 'good'}
        />{/if}
    {/if}
  {/snippet}

  {#if result}
    <Tabbed value={pane} options={panes} onchange={(key) => (chosen = key)}>
      {#if pane === 'residuals'}
        <Residuals {result} view={session.selectedView} />
      {:else if pane === 'patterns'}<Patterns {result} {unit} />
      {:else if pane === 'board'}<BoardShape board={result.boardShape} unit={result.lengthUnit ?? unit} />
      {:else if pane === 'poses'}
        <Poses {result} selectedName={session.selectedView?.name} {unit} />
      {:else if pane === 'models'}
        <Models {result} />
      {:else if result.guidance}
        {@const [map, known] = [pane, result.guidance]}
        <Viewer size={result.imageSize} label="A map of {map} over the field">
          {#snippet picture()}<Photo view={session.selectedView} dimmed />{/snippet}
          {#snippet marks(unit)}
            <FieldMap guidance={known} {map} {accuracyPx} {unit} />
            <path d={polygonPath(next?.outline ?? [])} stroke="white" stroke-width={3 * unit} />
          {/snippet}
          {#snippet legend()}<FieldMapKeys guidance={known} {map} {accuracyPx} />{#if next}<Key
                color="white"
                text="Best next view"
              />{/if}{/snippet}
        </Viewer>
      {:else}
        <Empty
          icon={Aperture}
          text="There is no map: no part of the field has a ray. Check the field's radii, and calibrate again."
        />
      {/if}
    </Tabbed>
  {:else}
    <Empty
      icon={Aperture}
      text="This step finds the camera’s model, with no guess from you. It needs ten or so views of the board."
    />
  {/if}

  {#snippet strip()}<ViewStrip {session} caption={(view) => describeFit(result, view)} />{/snippet}
  {#snippet side()}
    {#if result}
      <Section>
        <Verdict
          tone={TRUST_TONES[result.trust]}
          label={TRUST_LABELS[result.trust]}
          stale={session.shown.calibration?.stale}
        />
        {#if result.focal && result.trust !== 'undetermined'}<Headline
            label="Focal length"
            value={result.focal.px}
            error={result.focal.standardErrorPx}
            unit=" px"
          />{/if}
        <Findings {session} {findings} onchange={() => session.start('calibration')} />
        <Figures
          rows={[
            ...opticsRows(result, result.lengthUnit).slice(1),
            ['Uncertainty', result.guidance ? `${twoDigits(result.guidance.uncertaintyPx)} px` : null],
            ['RMS error', formatPx(result.rms)],
            ['With rejected points', result.pointsRejected > 0 ? formatPx(result.rmsAll) : null],
            ['Multiply the errors by', (result.errorFactor ?? 1) > 1 ? twoDigits(result.errorFactor ?? 1) : null],
            ['Field covered', result.guidance ? `${Math.floor(100 * result.guidance.coverage)}%` : null],
            ['Views used', `${result.viewsUsed} of ${result.views.length}`],
            ['Points rejected', `${result.pointsRejected} of ${result.pointsUsed + result.pointsRejected}`],
            ['Seen off the axis', result.observedAnglesDeg.map((angle) => `${Math.round(angle)}°`).join(' to ')],
          ]}
        />
        <Notices
          items={[
            ...result.warnings.filter((warning) => !findings.some(({ message }) => message === warning)),
            ...(result.boardShape?.quality === 'poor' && findings.length === 0
              ? ['The board is worth improving. See the Board pane.']
              : []),
            ...result.views.flatMap(({ name, reason }) => (reason ? `${name} is left out. ${reason}` : [])),
          ]}
        />
      </Section>
      <More title="{modelNamed(result.model).label} model: coefficients"><Parameters {result} /></More>
    {/if}
    <CalibrateSettings {session} />
    <FieldSettings {session} />
    <History
      results={results.calibration.map((each) => ({
        ...each,
        text: `${modelNamed(each.headline.model).label}, ${formatPx(each.headline.rms)}`,
      }))}
      shownId={session.shown.calibration?.id}
      onchoose={(id) => session.show('calibration', id)}
    />
  {/snippet}
</Step>
