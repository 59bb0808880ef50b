<script lang="ts">
  import { Boxes } from '@lucide/svelte';
  import { twoDigits } from '../../core/base/text.ts';
  import { modelNamed } from '../../core/camera/models/registry.ts';
  import { opticsRows } from '../../core/estimate/intrinsics/describe.ts';
  import { TRUST_LABELS } from '../../core/estimate/intrinsics/result.ts';
  import { formatBaseline } from '../../core/estimate/rig/result.ts';
  import BoardShape from '../calibrate/BoardShape.svelte';
  import Findings from '../calibrate/Findings.svelte';
  import { MODEL_OPTIONS } from '../calibrate/model-options.ts';
  import Parameters from '../calibrate/Parameters.svelte';
  import Empty from '../components/Empty.svelte';
  import Figures from '../components/Figures.svelte';
  import Notices from '../components/Notices.svelte';
  import Section from '../components/Section.svelte';
  import Select from '../components/Select.svelte';
  import Switch from '../components/Switch.svelte';
  import Tabbed from '../components/Tabbed.svelte';
  import Verdict from '../components/Verdict.svelte';
  import { adviceOf, formatPx } from '../lib/format.ts';
  import { TRUST_TONES } from '../lib/tones.ts';
  import CameraPicker from '../session/CameraPicker.svelte';
  import History from '../session/History.svelte';
  import NextLink from '../session/NextLink.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import { obstacle, solveWhenReady, type Guidance } from '../session/solving.svelte.ts';
  import Step from '../session/Step.svelte';
  import { framesOf, selectedOf } from './frames.ts';
  import FrameSettings from './FrameSettings.svelte';
  import FrameStrip from './FrameStrip.svelte';
  import RigSpace from './RigSpace.svelte';

  interface Props {
    session: OpenSession;
  }

  const { session }: Props = $props();

  let chosenPane = $state('cameras');

  const rig = $derived(session.shown.rig?.data);
  const panes = $derived<(readonly [string, string])[]>([
    ['cameras', 'Cameras'],
    ['boards', 'With the boards'],
    ...(rig?.separateBoards
      ? rig.cameras.map(({ name }, i) => [`board-${i}`, `Board of ${name}`] as const)
      : [['board', 'Board'] as const]),
  ]);
  const pane = $derived(panes.some(([key]) => key === chosenPane) ? chosenPane : 'cameras');
  const ownBoard = $derived(rig?.cameras.find((_, i) => pane === `board-${i}`));
  const frames = $derived(framesOf(session));
  const hasViews = $derived(session.cameras.every(({ state }) => state.usableViews > 0));
  const blocked = $derived(obstacle(session, 'rig', 'Calibrate'));
  const guidance = $derived.by((): Guidance => {
    if (blocked || !rig) return blocked ?? { sentence: '' };
    if (rig.trust === 'good')
      return {
        sentence: `The rig is calibrated. ${rig.separateBoards ? 'Export it.' : 'See a pair of its pictures line up.'}`,
      };
    if (rig.trust === 'undetermined' && rig.separateBoards) return adviceOf(rig.warnings[0]);
    const last = rig.warnings.findLast((warning) => !/^(Frames?|Lengths) /.test(warning));
    return adviceOf(rig.findings?.at(0)?.message ?? last ?? rig.warnings[0]);
  });

  solveWhenReady(() => session, 'rig');
</script>

<Step {...guidance} activity={session.activity('import', 'detection', 'rig')}>
  {#snippet actions()}
    {#if !hasViews}<NextLink {session} step="capture" label="Capture views" />{:else}
      <button class="button" class:primary={blocked} onclick={() => session.start('rig')}>
        {rig ? 'Calibrate again' : 'Calibrate'}
      </button>
      {#if !blocked && rig?.trust === 'undetermined'}<NextLink {session} step="capture" label="Add views" />
      {:else if !blocked}<NextLink
          {session}
          step={rig?.separateBoards ? 'export' : 'rectify'}
          label={rig?.separateBoards ? 'Go to Export' : 'Go to Rectify'}
          primary={rig?.trust === 'good'}
        />{/if}
    {/if}
  {/snippet}

  {#if rig}
    <Tabbed value={pane} options={panes} onchange={(key) => (chosenPane = key)}>
      {#if pane === 'board'}<BoardShape board={rig.boardShape} unit={rig.lengthUnit} />
      {:else if ownBoard}<BoardShape board={ownBoard.boardShape} unit={rig.lengthUnit} />
      {:else}<RigSpace
          {rig}
          selectedFrame={pane === 'boards' ? (selectedOf(frames, session)?.name ?? '') : null}
        />{/if}
    </Tabbed>
  {:else}
    <Empty
      icon={Boxes}
      text="This step finds each camera’s model and its place in the rig. Neighbours must share some views of the board, unless each camera has its own."
    />
  {/if}

  {#snippet strip()}<FrameStrip {session} {frames} {rig} />{/snippet}

  {#snippet side()}
    {#if rig}
      <Section>
        <Verdict tone={TRUST_TONES[rig.trust]} label={TRUST_LABELS[rig.trust]} stale={session.shown.rig?.stale} />
        <Figures
          rows={[
            ['Joint RMS', formatPx(rig.rms)],
            ['Points rejected', `${rig.pointsRejected} of ${rig.pointsUsed + rig.pointsRejected}`],
          ]}
        />
        {#each rig.cameras as { name, findings = [] }, i (i)}
          {@const camera = session.cameras.find(({ settings }) => settings.name === name)}
          {#if camera}<Findings
              session={camera}
              {findings}
              prefix="{name}: "
              onchange={() => session.start('rig')}
            />{/if}
        {/each}
        <Notices
          items={rig.warnings.filter((warning) => !rig.findings?.some(({ message }) => warning.endsWith(message)))}
        />
      </Section>
      <Section title="Baselines">
        {#each rig.baselines.filter(({ sharedFrames }) => sharedFrames > 0) as baseline (baseline.cameras.join())}
          <p class="row">
            <span class="muted clipped" style:flex="1">
              {baseline.cameras.map((camera) => rig.cameras[camera].name).join(' to ')}
            </span>
            <output>{formatBaseline(baseline, rig.lengthUnit)}</output>
          </p>
        {/each}
      </Section>
      {#each rig.cameras as camera, i (i)}
        <Section title="{camera.name}: {modelNamed(camera.model).label}{camera.held ? ', held' : ''}">
          <Figures
            rows={[
              ...opticsRows(camera, rig.lengthUnit),
              ['Uncertainty', camera.uncertaintyPx ? `${twoDigits(camera.uncertaintyPx)} px` : null],
              ['RMS', formatPx(camera.rms)],
              ['Views used', String(camera.viewsUsed)],
            ]}
          />
          <Parameters result={camera} />
        </Section>
      {/each}
    {/if}
    <Section title="Settings">
      {#each session.cameras as camera (camera.id)}
        <CameraPicker
          label="Intrinsics of {camera.settings.name}"
          none="Calibrate with the rig"
          value={camera.settings.intrinsics}
          sessionId={session.id}
          onchange={(intrinsics) => camera.update({ intrinsics })}
        />
        {#if !camera.settings.intrinsics}
          <Select
            label="Model of {camera.settings.name}"
            value={camera.settings.model}
            options={MODEL_OPTIONS}
            onchange={(model) => camera.update({ model, fix: [] })}
          />
        {/if}
      {/each}
      <FrameSettings {session} />
      <Switch
        label="Plain: every point, rigid board"
        checked={session.settings.plain}
        onchange={(plain) => session.update({ plain })}
      />
    </Section>
    <History
      results={session.state.results.rig.map((each) => ({ ...each, text: formatPx(each.headline.rms) }))}
      shownId={session.shown.rig?.id}
      onchoose={(id) => session.show('rig', id)}
    />
  {/snippet}
</Step>
