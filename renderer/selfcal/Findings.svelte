<script lang="ts">
  import { Download, Rotate3d } from '@lucide/svelte';
  import type { Snippet } from 'svelte';
  import { modelNamed, MODELS } from '../../core/camera/models/registry.ts';
  import { focalRows, linearRows } from '../../core/estimate/selfcal/describe.ts';
  import { MOTION_LABELS, MOTIONS } from '../../core/estimate/selfcal/motions.ts';
  import { STATUS_LABELS } from '../../core/estimate/selfcal/result.ts';
  import Parameters from '../calibrate/Parameters.svelte';
  import Residuals from '../calibrate/Residuals.svelte';
  import { describeFit } from '../calibrate/view-fit.ts';
  import Empty from '../components/Empty.svelte';
  import Figures from '../components/Figures.svelte';
  import Headline from '../components/Headline.svelte';
  import More from '../components/More.svelte';
  import Notices from '../components/Notices.svelte';
  import Section from '../components/Section.svelte';
  import Select from '../components/Select.svelte';
  import Settled from '../components/Settled.svelte';
  import Switch from '../components/Switch.svelte';
  import Tabbed from '../components/Tabbed.svelte';
  import Verdict from '../components/Verdict.svelte';
  import ImportButton from '../import/ImportButton.svelte';
  import { API_URL } from '../lib/client.ts';
  import { formatPx, splitSentences } from '../lib/format.ts';
  import { SELFCAL_TONES } from '../lib/tones.ts';
  import History from '../session/History.svelte';
  import NextLink from '../session/NextLink.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import { obstacle, solveWhenReady, type Guidance } from '../session/solving.svelte.ts';
  import Step from '../session/Step.svelte';
  import ViewStrip from '../session/ViewStrip.svelte';
  import AxesChart from './AxesChart.svelte';
  import Panorama from './Panorama.svelte';

  interface Props {
    session: OpenSession;
    live: Snippet;
  }
  const { session, live }: Props = $props();
  const AUTOMATIC = ['auto', 'Automatic'] as const;
  let chosen = $state('panorama');
  const { settings, state: now } = $derived(session);
  const { selfcal } = $derived(session.shown);
  const result = $derived(selfcal?.data);
  const calibration = $derived(result?.calibration);
  const stitches = $derived(calibration && !result?.moving && session.views.some(({ photoSize }) => photoSize));
  const panes = $derived([
    ...(stitches ? [['panorama', 'Panorama'] as const] : []),
    ...(calibration ? [['residuals', 'Residuals'] as const] : []),
    ...(result?.axes ? [['axes', 'Turns'] as const] : []),
  ]);
  const pane = $derived((panes.find(([key]) => key === chosen) ?? panes.at(0))?.[0]);
  const blocked = $derived(obstacle(session, 'selfcal', 'Self-calibrate'));
  const guidance = $derived.by((): Guidance => {
    if (blocked || !result) return blocked ?? { sentence: '' };
    if (result.status === 'ok')
      return { sentence: 'The camera is calibrated. See whether it passes.', detail: result.advice.at(0) };
    const [detail, rest] = splitSentences(result.advice.at(0) ?? '');
    return { sentence: splitSentences(rest)[0] || detail, detail: rest && detail };
  });

  // A calibration from a board is the better one, so nothing replaces it unasked.
  solveWhenReady(
    () => session,
    'selfcal',
    () => session.job === 'field' || (now.usableViews === 0 && !session.shown.calibration),
  );
</script>

<Step {...guidance} activity={session.activity('import', 'detection', 'selfcal')}>
  {#snippet actions()}
    {#if now.sceneViewIds.length > 0}
      <button class="button" class:primary={blocked} onclick={() => session.start('selfcal')}>
        {result ? 'Self-calibrate again' : 'Self-calibrate'}
      </button>
    {/if}
    {#if calibration && !blocked}<NextLink
        {session}
        step="result"
        label="See the result"
        primary={result?.status === 'ok'}
      />{:else if result?.moving && !blocked}<NextLink {session} step="reconstruct" label="Go to Reconstruct" />{/if}
  {/snippet}

  {#if selfcal && pane}
    <Tabbed value={pane} options={panes} onchange={(key) => (chosen = key)}>
      {#if pane === 'panorama'}<Panorama resultId={selfcal.id} />
      {:else if pane === 'residuals' && calibration}<Residuals result={calibration} view={session.selectedView} />
      {:else}<AxesChart axes={selfcal.data.axes} />{/if}
    </Tabbed>
  {:else}
    <Empty
      icon={Rotate3d}
      text={result?.advice.at(0) ??
        'This step calibrates with no board. ' +
          'Turn the camera on the spot, left and right and then up and down: live, on video, or in photos that overlap by half.'}
    >
      <ImportButton sessionId={session.id} folder /><ImportButton sessionId={session.id} />
    </Empty>
  {/if}

  {#snippet strip()}<ViewStrip
      {session}
      caption={calibration ? (view) => describeFit(calibration, view) : undefined}
    />{/snippet}
  {#snippet side()}
    {#if selfcal && result}
      <Section>
        <Verdict tone={SELFCAL_TONES[result.status]} label={STATUS_LABELS[result.status]} stale={selfcal.stale} />
        {#if result.focal}<Headline
            label="Focal length"
            value={result.focal.px}
            error={result.focal.standardErrorPx}
            unit=" px"
          />{/if}
        <Figures
          rows={[
            [
              'Motion',
              result.motion === 'unknown'
                ? null
                : result.motion === 'translation'
                  ? 'In a straight line'
                  : MOTION_LABELS[result.motion],
            ],
            ...focalRows(result).slice(1),
            [
              'Zoom',
              result.zooms && `×${Math.min(...result.zooms).toFixed(2)} to ×${Math.max(...result.zooms).toFixed(2)}`,
            ],
            [
              'Two axes',
              result.axes && `${Math.round(result.axes.firstDeg)}° and ${Math.round(result.axes.secondDeg)}°`,
            ],
            ['Parallax', result.parallax && `${result.parallax.deg.toFixed(2)}°`],
            ['RMS error', calibration ? formatPx(calibration.rms) : null],
            ['Views used', calibration ? `${calibration.viewsUsed} of ${calibration.views.length}` : null],
          ]}
        />
        <Notices
          items={[
            ...(result.assumed.length > 0 ? [`Assumed: ${result.assumed.join('; ')}.`] : []),
            ...(pane ? result.advice : []),
          ]}
        />
        {#if stitches}<a class="button" href="{API_URL}/selfcals/{selfcal.id}/panorama.jpg" download>
            <Download /> Save the panorama
          </a>{/if}
      </Section>
      {#if calibration}<More title="{modelNamed(calibration.model).label} model: coefficients">
          <Parameters result={calibration} />
        </More>{/if}
      {#if calibration && result.linear}
        <More title="First estimate">
          <Figures rows={linearRows(result)} />
          <p class="note">
            It comes straight from the turns, with no distortion allowed for, so it is rough on real photos.
            {#if result.startedFromLinear === false}It was too rough to start from.{/if}
          </p>
        </More>
      {/if}
    {/if}
    {@render live()}
    <Section title="Settings">
      <Select
        label="Motion"
        value={settings.motion}
        options={[AUTOMATIC, ...MOTIONS.map((motion) => [motion, MOTION_LABELS[motion]] as const)]}
        onchange={(motion) => session.update({ motion })}
      />
      <Settled by={settings.spec?.model}>
        <Select
          label="Model"
          value={settings.model}
          options={[
            AUTOMATIC,
            ...MODELS.filter(({ name }) => name !== 'splined').map(({ name, label }) => [name, label] as const),
          ]}
          onchange={(model) => session.update({ model, fix: [] })}
        />
      </Settled>
      <Switch
        label="If in doubt, use the focal length in EXIF"
        checked={settings.exif}
        onchange={(exif) => session.update({ exif })}
      />
    </Section>
    <History
      results={now.results.selfcal.map((each) => ({
        ...each,
        text: [STATUS_LABELS[each.headline.status], each.headline.focal && formatPx(each.headline.focal.px, 1)]
          .filter(Boolean)
          .join(', '),
      }))}
      shownId={selfcal?.id}
      onchoose={(id) => session.show('selfcal', id)}
    />
  {/snippet}
</Step>
