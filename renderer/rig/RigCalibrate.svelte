<script lang="ts">
  import { Boxes } from '@lucide/svelte';
  import { TRUST_LABELS } from '../../core/estimate/intrinsics/result.ts';
  import { measuredPairs, pairName } from '../../core/estimate/rig/describe.ts';
  import BoardShape from '../calibrate/BoardShape.svelte';
  import Findings from '../calibrate/Findings.svelte';
  import { MODEL_OPTIONS } from '../calibrate/model-options.ts';
  import PlainSwitch from '../calibrate/PlainSwitch.svelte';
  import Residuals from '../calibrate/Residuals.svelte';
  import Empty from '../components/Empty.svelte';
  import Figures from '../components/Figures.svelte';
  import Headline from '../components/Headline.svelte';
  import Notices from '../components/Notices.svelte';
  import Section from '../components/Section.svelte';
  import Select from '../components/Select.svelte';
  import Settled from '../components/Settled.svelte';
  import Tabbed from '../components/Tabbed.svelte';
  import Verdict from '../components/Verdict.svelte';
  import { adviceOf, formatPx } from '../lib/format.ts';
  import { TRUST_TONES } from '../lib/tones.ts';
  import CameraPicker from '../session/CameraPicker.svelte';
  import FixBoard from '../session/FixBoard.svelte';
  import History from '../session/History.svelte';
  import NextLink from '../session/NextLink.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import { obstacle, solveWhenReady, type Guidance } from '../session/solving.svelte.ts';
  import Step from '../session/Step.svelte';
  import { withWrongBoard } from '../session/wrong-board.ts';
  import AskSquare from './AskSquare.svelte';
  import FrameErrors from './FrameErrors.svelte';
  import { framesOf, selectedOf } from './frames.ts';
  import FrameSettings from './FrameSettings.svelte';
  import FrameStrip from './FrameStrip.svelte';
  import RigFigures from './RigFigures.svelte';
  import RigSpace from './RigSpace.svelte';
  import { ASK_FOR_SQUARE, needsSquare } from './square.svelte.ts';

  interface Props {
    session: OpenSession;
  }

  const { session }: Props = $props();

  let chosenPane = $state('cameras');

  const rig = $derived(session.shown.rig?.data);
  const panes = $derived<(readonly [string, string])[]>([
    ['cameras', 'Cameras'],
    ['boards', 'With the boards'],
    ['frames', 'Frames'],
    ...(rig?.frames.some(({ views }) => views.some(({ residuals }) => residuals))
      ? rig.cameras.map(({ name }, i) => [`residuals-${i}`, `Residuals of ${name}`] as const)
      : []),
    ...(rig?.separateBoards
      ? rig.cameras.map(({ name }, i) => [`board-${i}`, `Board of ${name}`] as const)
      : [['board', 'Board'] as const]),
  ]);
  const pane = $derived(panes.some(([key]) => key === chosenPane) ? chosenPane : 'cameras');
  const ownBoard = $derived(rig?.cameras.find((_, i) => pane === `board-${i}`));
  const shownCamera = $derived(rig?.cameras.findIndex((_, i) => pane === `residuals-${i}`) ?? -1);
  const shownViews = $derived(
    (rig?.frames ?? [])
      .flatMap(({ views }) => views.filter(({ camera }) => camera === shownCamera))
      .map(({ name, residuals = [] }) => ({ name, residuals })),
  );
  const frames = $derived(framesOf(session));
  const hasViews = $derived(session.cameras.every(({ state }) => state.usableViews > 0));
  const blocked = $derived(obstacle(session, 'rig', 'Calibrate'));
  const guidance = $derived.by((): Guidance => {
    if (needsSquare(session) && !withWrongBoard(session)) return ASK_FOR_SQUARE;
    if (blocked || !rig) return blocked ?? { sentence: '' };
    if (rig.trust === 'good') return { sentence: 'The rig is calibrated. See whether it passes.' };
    if (rig.trust === 'undetermined' && rig.separateBoards) return adviceOf(rig.warnings[0]);
    const last = rig.warnings.findLast((warning) => !/^(Frames?|Lengths) /.test(warning));
    return adviceOf(rig.findings?.at(0)?.message ?? last ?? rig.warnings[0]);
  });

  solveWhenReady(
    () => session,
    'rig',
    () => !needsSquare(session),
  );
</script>

<Step {...guidance} activity={session.activity('import', 'detection', 'rig')}>
  {#snippet actions()}
    {#if withWrongBoard(session)}<FixBoard {session} />{:else if needsSquare(session)}<AskSquare
        {session}
      />{:else if !hasViews}<NextLink {session} step="capture" label="Capture views" />{:else}
      <button class="button" class:primary={blocked} onclick={() => session.start('rig')}>
        {rig ? 'Calibrate again' : 'Calibrate'}
      </button>
      {#if !blocked && rig?.trust === 'undetermined'}<NextLink {session} step="capture" label="Add views" />
      {:else if !blocked}<NextLink
          {session}
          step="result"
          label="See the result"
          primary={rig?.trust === 'good'}
        />{/if}
    {/if}
  {/snippet}

  {#if rig}
    <Tabbed value={pane} options={panes} onchange={(key) => (chosenPane = key)}>
      {#if pane === 'board'}<BoardShape board={rig.boardShape} unit={rig.lengthUnit} />
      {:else if pane === 'frames'}<FrameErrors {rig} selected={selectedOf(frames, session)?.name} />
      {:else if shownCamera >= 0}<Residuals
          result={{ ...rig.cameras[shownCamera], views: shownViews }}
          view={selectedOf(frames, session)?.views[shownCamera]}
        />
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
        {#each rig.trust === 'undetermined' ? [] : measuredPairs(rig).slice(0, 1) as pair (pair.cameras.join())}
          <Headline
            label="Baseline, {pairName(rig, pair)}"
            value={pair.length}
            error={pair.standardError}
            unit=" {rig.lengthUnit}"
          />
        {/each}
        <Figures
          rows={[
            ['RMS error', formatPx(rig.rms)],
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
      <RigFigures {rig} />
    {/if}
    <Section title="Settings">
      {#each session.cameras as camera (camera.id)}
        <CameraPicker
          label="Known calibration of {camera.settings.name}"
          none="None: calibrate it with the rig"
          value={camera.settings.intrinsics}
          sessionId={session.id}
          onchange={(intrinsics) => camera.update({ intrinsics })}
        />
        {#if !camera.settings.intrinsics}
          <Settled by={session.settings.spec?.model}>
            <Select
              label="Model of {camera.settings.name}"
              value={camera.settings.model}
              options={MODEL_OPTIONS}
              onchange={(model) => camera.update({ model, fix: [] })}
            />
          </Settled>
        {/if}
      {/each}
      <FrameSettings {session} />
      <PlainSwitch {session} />
    </Section>
    <History
      results={session.state.results.rig.map((each) => ({ ...each, text: formatPx(each.headline.rms) }))}
      shownId={session.shown.rig?.id}
      onchoose={(id) => session.show('rig', id)}
    />
  {/snippet}
</Step>
