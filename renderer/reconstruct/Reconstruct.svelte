<script lang="ts">
  import { Box, Download } from '@lucide/svelte';
  import { counted, withError } from '../../core/base/text.ts';
  import { measureLength, millimetresPerUnit } from '../../core/estimate/structure/lengths.ts';
  import { METHOD_LABELS, METHODS } from '../../core/estimate/structure/methods.ts';
  import { scaledBy } from '../../core/estimate/structure/result.ts';
  import Empty from '../components/Empty.svelte';
  import Figures from '../components/Figures.svelte';
  import Notices from '../components/Notices.svelte';
  import NumberField from '../components/NumberField.svelte';
  import Section from '../components/Section.svelte';
  import Select from '../components/Select.svelte';
  import Switch from '../components/Switch.svelte';
  import Tabbed from '../components/Tabbed.svelte';
  import Verdict from '../components/Verdict.svelte';
  import ImportButton from '../import/ImportButton.svelte';
  import { API_URL } from '../lib/client.ts';
  import { formatPx, splitSentences } from '../lib/format.ts';
  import History from '../session/History.svelte';
  import NextLink from '../session/NextLink.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import { obstacle, solveWhenReady, type Guidance } from '../session/solving.svelte.ts';
  import Step from '../session/Step.svelte';
  import ViewStrip from '../session/ViewStrip.svelte';
  import Cloud from './Cloud.svelte';
  import ParallaxChart from './ParallaxChart.svelte';
  import PointsOnPhoto from './PointsOnPhoto.svelte';
  import SceneCamera from './SceneCamera.svelte';
  import TypedCamera from './TypedCamera.svelte';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  const PANES = [
    ['cloud', 'Points and cameras'],
    ['photo', 'Photo'],
    ['parallax', 'Parallax'],
  ] as const;
  let pane = $state<(typeof PANES)[number][0]>('cloud');
  const { settings, state: now } = $derived(session);
  const shown = $derived(session.shown.reconstruction);
  const resultId = $derived(shown?.id);
  const scene = $derived(shown?.data.scene);
  /** The ends of the length in hand. They are points of one result, so another result clears them. */
  let ends = $derived<(number | null)[]>(resultId === undefined ? [] : [null, null]);
  const picked = $derived(ends.filter((end) => end !== null));
  const known = $derived(settings.knownLength?.resultId === resultId ? settings.knownLength : null);
  const scaled = $derived(scene && scaledBy(scene, (known && millimetresPerUnit(scene, known)) || 1));
  const isKnown = $derived(known?.points.every((point) => picked.includes(point)) ?? false);
  const length = $derived.by(() => {
    const measured = scene && known && !isKnown ? measureLength(scene, picked, known) : null;
    const digits = measured && withError(measured.mm, measured.errorMm);
    return digits && `${digits.value}${digits.error ? ` ± ${digits.error}` : ''} mm`;
  });
  const spans = $derived([
    ...(known ? [{ points: known.points, color: 'var(--mark-second)', text: `${known.mm} mm` }] : []),
    ...(isKnown ? [] : [{ points: picked, color: 'var(--mark)', text: length ?? '' }]),
  ]);
  const hasCamera = $derived(session.isCalibrated || settings.sceneCamera !== null);
  const hasViews = $derived(now.sceneViewIds.length > 0);
  const undetermined = $derived(session.shown.selfcal?.data.status === 'degenerate' && !session.shown.selfcal.stale);
  const blocked = $derived(obstacle(session, 'reconstruction', 'Reconstruct'));
  const guidance = $derived.by((): Guidance => {
    if (hasViews && !hasCamera && undetermined)
      return {
        sentence: 'Type the focal length or the field of view.',
        detail: 'These views cannot give the camera. A camera file will do too.',
      };
    if (hasViews && !hasCamera)
      return {
        sentence: 'Choose the camera, or self-calibrate it first.',
        detail: 'A scene is reconstructed through a known camera.',
      };
    if (blocked || !shown) return blocked ?? { sentence: '' };
    if (!scene) {
      const [detail, rest] = splitSentences(shown.data.problem ?? '');
      return { sentence: splitSentences(rest)[0] || detail, detail: rest && detail };
    }
    if (length) return { sentence: `That length is ${length}.`, detail: 'Click two more points to measure another.' };
    if (known) return { sentence: 'Click two points to measure between them.' };
    return picked.length === 2
      ? { sentence: 'Enter the distance between those two points.' }
      : {
          sentence: 'Click two points whose distance you know.',
          detail: 'That sets the scale. They are easier to recognise in the photo.',
        };
  });

  solveWhenReady(
    () => session,
    'reconstruction',
    () => hasCamera && now.usableViews === 0,
  );

  function pick(point: number): void {
    ends = picked.length === 1 && picked[0] !== point ? [picked[0], point] : [point, null];
  }

  function setKnown(mm: number | null): void {
    session.update({ knownLength: mm && resultId ? { resultId, points: [picked[0], picked[1]], mm } : null });
  }
</script>

<Step {...guidance} activity={session.activity('import', 'detection', 'selfcal', 'reconstruction')}>
  {#snippet actions()}
    {#if hasViews && !hasCamera && !undetermined}
      <NextLink {session} step="selfcal" label="Self-calibrate" />
    {:else if hasViews && hasCamera}
      <button class="button" class:primary={blocked} onclick={() => session.start('reconstruction')}>
        {shown ? 'Reconstruct again' : 'Reconstruct'}
      </button>
    {/if}
  {/snippet}

  {#if shown && scaled}
    <Tabbed value={pane} options={PANES} onchange={(chosen) => (pane = chosen)}>
      {#if pane === 'cloud'}<Cloud
          scene={scaled}
          unit={known && 'mm'}
          {spans}
          selectedName={session.selectedView?.name}
          onpick={pick}
        />
      {:else if pane === 'photo'}<PointsOnPhoto scene={scaled} view={session.selectedView} {spans} onpick={pick} />
      {:else}<ParallaxChart pairs={shown.data.pairs} />{/if}
    </Tabbed>
  {:else if shown?.data.pairs.some(({ parallaxDeg }) => parallaxDeg !== null)}
    <ParallaxChart pairs={shown.data.pairs} />
  {:else}
    <Empty
      icon={Box}
      text={shown?.data.problem ??
        'This step measures a scene in 3D. Walk past it, taking photos that overlap by two thirds, or a video.'}
    >
      <ImportButton sessionId={session.id} folder /><ImportButton sessionId={session.id} />
    </Empty>
  {/if}

  {#snippet strip()}<ViewStrip {session} />{/snippet}
  {#snippet side()}
    {#if shown && scene}
      {@const url = `${API_URL}/reconstructions/${shown.id}`}
      <Section>
        <Verdict tone="pass" label={counted(scene.points.length, 'point')} stale={shown.stale} />
        <Figures
          rows={[
            ['Views placed', `${scene.views.filter(({ center }) => center).length} of ${scene.views.length}`],
            ['RMS of the first estimate', formatPx(scene.rmsBefore)],
            ['RMS after refining', scene.refined ? formatPx(scene.rms) : null],
            [
              'Focal length in this view',
              scene.method === 'zoom'
                ? formatPx(scene.views.find(({ name }) => name === session.selectedView?.name)?.focal ?? null, 1)
                : null,
            ],
          ]}
        />
        <Notices items={scene.warnings} />
        <div class="pair">
          <a class="button" href="{url}/scene.ply" download><Download /> PLY</a>
          <a class="button" href="{url}/colmap.zip" download><Download /> COLMAP</a>
        </div>
      </Section>
      <Section title="Length">
        <div class="pair">
          {#each ['From point', 'To point'] as label, i (label)}
            <NumberField
              {label}
              value={ends[i] === null ? null : ends[i] + 1}
              wholeRange={[1, scene.points.length]}
              onchange={(number) => (ends = ends.with(i, number && number - 1))}
            />
          {/each}
        </div>
        {#if picked.length === 2 && picked[0] !== picked[1]}
          <NumberField
            label="Known length, mm"
            value={known && isKnown ? known.mm : null}
            placeholder={known ? 'Sets the scale anew' : 'Sets the scale'}
            onchange={setKnown}
          />
        {/if}
      </Section>
    {:else if shown}
      <Section>
        <Verdict tone="fail" label="No scene" stale={shown.stale} /><Notices items={[shown.data.problem ?? '']} />
      </Section>
    {/if}
    <Section title="Settings">
      <SceneCamera {session} />
      {#if !session.isCalibrated && now.imageSize}<TypedCamera {session} imageSize={now.imageSize} />{/if}
      <Select
        label="First estimate from"
        value={settings.method}
        options={METHODS.map((method) => [method, METHOD_LABELS[method]] as const)}
        onchange={(method) => session.update({ method })}
      />
      <Switch
        label="Then refine all points and views together"
        checked={settings.refine}
        onchange={(refine) => session.update({ refine })}
      />
    </Section>
    <History
      results={now.results.reconstruction.map((each) => ({
        ...each,
        text: `${counted(each.headline.points, 'point')}, ${formatPx(each.headline.rms)}`,
      }))}
      shownId={resultId}
      onchoose={(id) => session.show('reconstruction', id)}
    />
  {/snippet}
</Step>
