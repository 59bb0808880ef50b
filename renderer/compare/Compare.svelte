<!-- Has this camera changed? An earlier calibration is held against this session's views and its calibration. -->
<script lang="ts">
  import { GitCompareArrows, Hourglass } from '@lucide/svelte';
  import { untrack } from 'svelte';
  import { CHECK_LABELS } from '../../core/assess/compare/verdicts.ts';
  import { twoDigits } from '../../core/base/text.ts';
  import type { CalibratedCamera } from '../../core/camera/calibrated-camera.ts';
  import { cameraSchema } from '../../core/io/files/camera-schema.ts';
  import Residuals from '../calibrate/Residuals.svelte';
  import { describeFit } from '../calibrate/view-fit.ts';
  import ArrowMap from '../components/ArrowMap.svelte';
  import Empty from '../components/Empty.svelte';
  import Figures from '../components/Figures.svelte';
  import NumberField from '../components/NumberField.svelte';
  import Section from '../components/Section.svelte';
  import Tabbed from '../components/Tabbed.svelte';
  import TextField from '../components/TextField.svelte';
  import Verdict from '../components/Verdict.svelte';
  import { asking } from '../lib/asking.svelte.ts';
  import { api, jsonOf } from '../lib/client.ts';
  import { formatPx } from '../lib/format.ts';
  import { CHECK_TONES } from '../lib/tones.ts';
  import CameraPicker from '../session/CameraPicker.svelte';
  import NextLink from '../session/NextLink.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import type { Guidance } from '../session/solving.svelte.ts';
  import Step from '../session/Step.svelte';
  import ViewStrip from '../session/ViewStrip.svelte';
  import CameraHistory from './CameraHistory.svelte';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  const SENTENCES = {
    unchanged: 'This camera has not changed.',
    changed: 'This camera has changed.',
    pass: 'The earlier calibration still holds.',
    fail: 'The earlier calibration no longer holds. Calibrate again.',
    inconclusive: 'Add more views: these cannot tell.',
  };
  let chosenPane = $state('difference');
  /** The session keeps it too, but without a spline's covariance. */
  let picked = $state.raw<{ name: string; camera: CalibratedCamera } | null>(
    untrack(() => session.settings.comparedWith),
  );
  const tolerancePx = $derived(session.settings.comparisonTolerancePx);
  const sessionId = $derived(session.id);
  const serial = $derived(session.state.settings.serial);
  const own = $derived(session.shown.calibration?.data);
  const activity = $derived(session.activity('import', 'detection', 'calibration'));
  /** Zero while they are still arriving. */
  const viewCount = $derived(activity ? 0 : session.state.usableViews);

  const history = asking(() => {
    // This session's own entry changes with its calibration and its views.
    void [own, viewCount];
    return serial.trim() ? jsonOf(api.history.$get({ query: { serial } })) : null;
  });
  const entries = $derived(history.current.value ?? []);
  const previous = $derived(
    entries
      .slice(
        0,
        Math.max(
          0,
          entries.findIndex((entry) => entry.sessionId === sessionId),
        ),
      )
      .findLast(({ camera }) => camera),
  );
  const earlier = $derived((picked ?? previous)?.camera);
  const comparing = asking(() =>
    earlier && own
      ? jsonOf(
          api.comparisons.$post({
            json: { first: earlier, second: cameraSchema.parse(own), tolerancePx: tolerancePx ?? undefined },
          }),
        )
      : null,
  );
  const verifying = asking(() =>
    earlier && viewCount > 0 ? jsonOf(api.verifications.$post({ json: { sessionId, camera: earlier } })) : null,
  );
  const [diff, verification] = $derived([comparing.current.value, verifying.current.value]);
  const failure = $derived(history.current.failure ?? comparing.current.failure ?? verifying.current.failure);
  const pending = $derived([history, comparing, verifying].some(({ current }) => current.pending));
  const panes = $derived([
    ...(diff ? [['difference', 'Difference'] as const] : []),
    ...(verification ? [['views', 'New views'] as const] : []),
    ...(entries.length > 0 ? [['history', 'History'] as const] : []),
  ]);
  const pane = $derived((panes.find(([key]) => key === chosenPane) ?? panes.at(0))?.[0]);
  const guidance = $derived.by((): Guidance => {
    const outcome = (session.shown.calibration?.stale ? undefined : diff) ?? verification ?? diff;
    if (pending) return { sentence: 'Comparing…' };
    if (outcome) return { sentence: SENTENCES[outcome.verdict], detail: outcome.reason };
    if (failure) return { sentence: 'These two cannot be compared.', detail: failure, failed: true };
    return earlier
      ? {
          sentence: 'Capture a few views of the board.',
          detail: 'Four or five, tilted and near the edges, verify a calibration.',
        }
      : {
          sentence: 'Choose an earlier calibration of this camera.',
          detail: 'Or enter its serial number, and its earlier sessions are found.',
        };
  });
  const percent = (fraction: number | null): string | null =>
    fraction === null ? null : `${twoDigits(100 * fraction)}%`;
</script>

<Step {...guidance} {activity}>
  {#snippet actions()}
    {#if earlier && !own && viewCount === 0}<NextLink {session} step="capture" label="Capture views" />
    {:else if !own && verification?.verdict === 'fail'}<NextLink
        {session}
        step="calibrate"
        label="Go to Calibrate"
      />{/if}
  {/snippet}

  {#if pending}
    <Empty icon={Hourglass} text="Comparing…" />
  {:else if pane}
    <Tabbed value={pane} options={panes} onchange={(key) => (chosenPane = key)}>
      {#if pane === 'difference' && diff}
        <ArrowMap
          field={diff.map}
          label="Where this calibration puts the earlier one’s rays"
          leastPx={diff.limitPx ?? 0}
        />
      {:else if pane === 'views' && verification && earlier}
        <Residuals result={{ ...earlier, ...verification }} view={session.selectedView} />
      {:else}<CameraHistory {entries} {sessionId} />{/if}
    </Tabbed>
  {:else}
    <Empty
      icon={GitCompareArrows}
      text="This tool tells whether a camera has changed. It checks an earlier calibration against a few new views, and against a new calibration."
    />
  {/if}

  {#snippet strip()}<ViewStrip
      {session}
      caption={verification && ((view) => describeFit(verification, view))}
    />{/snippet}
  {#snippet side()}
    <Section>
      <CameraPicker
        label="Earlier calibration"
        none={previous ? `The one before: ${previous.name}` : 'None'}
        value={picked}
        {sessionId}
        onchange={(chosen) => session.update({ comparedWith: (picked = chosen) })}
      />
      <TextField
        label="Serial number"
        value={session.settings.serial}
        onchange={(text) => session.update({ serial: text })}
      />
    </Section>
    {#if earlier && own}
      <Section title="Against this calibration">
        {#if diff}
          <Verdict
            tone={CHECK_TONES[diff.verdict]}
            label={CHECK_LABELS[diff.verdict]}
            stale={session.shown.calibration?.stale}
          />
          <Figures
            rows={[
              ['RMS difference', formatPx(diff.rmsPx, 2)],
              ['Allowed', diff.limitPx === null ? null : formatPx(diff.limitPx, 2)],
              ['Largest', formatPx(diff.maxPx, 2)],
              ['Picture compared', percent(diff.comparedShare)],
              ['Turn taken out', `${diff.rotationDeg.toFixed(3)}°`],
            ]}
          />
        {/if}
        <NumberField
          label="Tolerance, px"
          value={tolerancePx}
          placeholder="From their uncertainty"
          onchange={(value) => session.update({ comparisonTolerancePx: value })}
        />
      </Section>
    {/if}
    {#if verification}
      <Section title="Against the new views">
        <Verdict tone={CHECK_TONES[verification.verdict]} label={CHECK_LABELS[verification.verdict]} />
        <Figures
          rows={[
            ['RMS error in the new views', formatPx(verification.rms)],
            ['Misfit', formatPx(verification.misfitPx, 2)],
            ['Allowed', formatPx(verification.limitPx, 2)],
            ['Focal change that shows', percent(Math.min(1, verification.visibleScale))],
          ]}
        />
      </Section>
    {/if}
  {/snippet}
</Step>
