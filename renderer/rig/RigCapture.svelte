<script lang="ts">
  import { Camera, Plus, Square, Trash2 } from '@lucide/svelte';
  import { rigProgress, WANTED_RIG_VIEWS, wantedSharedFrames } from '../../core/estimate/rig/progress.ts';
  import { MAX_CAMERAS, MIN_CAMERAS } from '../../core/estimate/rig/result.ts';
  import { SIMULATED_RIG_KINDS, SIMULATED_RIG_LABELS } from '../../core/simulate/rigs.ts';
  import Goal from '../components/Goal.svelte';
  import Notices from '../components/Notices.svelte';
  import Section from '../components/Section.svelte';
  import Select from '../components/Select.svelte';
  import TextField from '../components/TextField.svelte';
  import { cutShort, resumeAdvice } from '../import/cut-short.ts';
  import ImportButton from '../import/ImportButton.svelte';
  import ResumeImport from '../import/ResumeImport.svelte';
  import { api, byId, jsonOf } from '../lib/client.ts';
  import { stepHref } from '../lib/route.svelte.ts';
  import { attempt, toasts } from '../lib/toasts.svelte.ts';
  import CameraControls from '../live/CameraControls.svelte';
  import Pedal from '../live/Pedal.svelte';
  import SourcePicker from '../live/SourcePicker.svelte';
  import FixBoard from '../session/FixBoard.svelte';
  import NextLink from '../session/NextLink.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import type { Guidance } from '../session/solving.svelte.ts';
  import Step from '../session/Step.svelte';
  import { wrongBoard } from '../session/wrong-board.ts';
  import AskSquare from './AskSquare.svelte';
  import CameraTile from './CameraTile.svelte';
  import { framesOf, selectedOf } from './frames.ts';
  import FrameSettings from './FrameSettings.svelte';
  import FrameStrip from './FrameStrip.svelte';
  import { ASK_FOR_SQUARE, needsSquare } from './square.svelte.ts';

  interface Props {
    session: OpenSession;
  }

  const { session }: Props = $props();

  let chosenId = $state<number | null>(null);

  const { cameras } = $derived(session);
  const chosen = $derived(cameras.find(({ id }) => id === chosenId) ?? cameras[0]);
  const frames = $derived(framesOf(session));
  const feed = $derived(cameras.find((camera) => camera.feed)?.feed);
  const coaching = $derived(cameras.find((camera) => camera.feed?.frame)?.feed?.frame?.coaching);
  const bench = $derived(
    session.state.simulated
      ? SIMULATED_RIG_KINDS.find((kind) => session.settings.camera.endsWith(SIMULATED_RIG_LABELS[kind].toLowerCase()))
      : undefined,
  );
  const progress = $derived(
    rigProgress(
      cameras.map(({ settings, views }) => ({
        name: settings.name,
        views: views.filter(({ pixels }) => pixels.length > 0).map(({ name }) => name),
        pictures: views.map(({ name }) => name),
      })),
      session.settings,
    ),
  );
  const unfinished = $derived(cutShort(session.missingFiles, resumeAdvice(session.missingFiles, true)));
  const wrong = $derived(wrongBoard(session));
  const guidance = $derived.by((): Guidance => {
    if (feed) return coaching ?? { sentence: 'Opening the cameras…' };
    const failure = cameras.map((camera) => camera.failure('import')).find(Boolean);
    if (failure) return { sentence: 'The import failed.', detail: failure, failed: true };
    if (unfinished) return unfinished;
    if (wrong) return wrong;
    if (needsSquare(session)) return ASK_FOR_SQUARE;
    const empty = cameras.find(({ views }) => views.length === 0);
    if (empty)
      return {
        sentence: `Add the photos of ${empty.settings.name}, or go live with every camera.`,
        detail: 'Pictures of one moment pair by the part of their names that varies, such as left-07 and right-07.',
      };
    return progress.sharedFrames > 0
      ? {
          sentence: 'Look over the frames, then calibrate the rig.',
          detail: progress.advice ? `More views would help. ${progress.advice}` : undefined,
        }
      : {
          sentence: 'Add frames that the cameras share.',
          detail: `${progress.advice} If the pictures’ names do not pair them, pair them in order.`,
        };
  });

  async function add(): Promise<void> {
    chosenId = (await jsonOf(api.sessions[':id'].cameras.$post(byId(session.id)))).id;
  }

  async function remove(camera: OpenSession): Promise<void> {
    const send = (removed: boolean): Promise<unknown> =>
      api.sessions[':id'].removed.$put({ ...byId(camera.id), json: { removed } });
    await camera.stopLive();
    await send(true);
    toasts.show({ text: `Removed ${camera.settings.name}.`, undo: () => send(false) });
  }
</script>

{#if feed}<Pedal {feed} />{/if}

<Step
  sentence={guidance.sentence}
  detail={guidance.detail}
  failed={guidance.failed}
  activity={feed ? null : session.activity('import', 'detection')}
>
  {#snippet actions()}
    {#if unfinished && !feed}<ResumeImport {session} />{:else if wrong && !feed}<FixBoard
        {session}
      />{:else if !feed && needsSquare(session)}<AskSquare {session} />{:else if progress.sharedFrames > 0}<NextLink
        {session}
        step="calibrate"
        label="Calibrate the rig"
        primary={!feed || !progress.advice}
      />{/if}
    {#if feed}<button class="button" onclick={() => session.stopLive()}><Square /> Stop</button>{/if}
  {/snippet}

  <div class="tiles" style:--columns={Math.ceil(Math.sqrt(cameras.length))}>
    {#each cameras as camera, i (camera.id)}<CameraTile {camera} view={selectedOf(frames, session)?.views[i]} />{/each}
  </div>

  {#snippet strip()}<FrameStrip {session} {frames} newestInSight={Boolean(feed)} />{/snippet}

  {#snippet side()}
    <Section>
      <Goal
        label="Shared frames"
        met={progress.sharedFrames >= wantedSharedFrames(session.settings)}
        value={progress.sharedFrames}
        aim="{wantedSharedFrames(session.settings)} for each link"
      />
      <Goal
        label="Views"
        met={progress.views >= WANTED_RIG_VIEWS}
        value={progress.views}
        aim="{WANTED_RIG_VIEWS} for each camera"
      />
      {#if feed}
        <progress value={coaching?.held ?? 0} aria-label="Held still"></progress>
        <button class="button" title="Space" onclick={() => feed.capture()}><Camera /> Capture</button>
      {/if}
    </Section>
    <Section title="Frames"><FrameSettings {session} /></Section>
    <Section title="Cameras">
      <div class="pair">
        <Select
          label="Camera"
          value={String(chosen.id)}
          options={cameras.map(({ id, settings }) => [String(id), settings.name] as const)}
          onchange={(id) => (chosenId = Number(id))}
        />
        <TextField label="Name" value={chosen.settings.name} onchange={(name) => chosen.update({ name })} />
        <ImportButton sessionId={chosen.id} folder /><ImportButton sessionId={chosen.id} />
        <a class="button" href={stepHref(chosen.id, 'capture')}>Open by itself</a>
        <button class="button" disabled={cameras.length <= MIN_CAMERAS} onclick={() => attempt(() => remove(chosen))}>
          <Trash2 /> Remove
        </button>
      </div>
      <Notices items={chosen.state.warnings} />
      <button
        class="button"
        disabled={cameras.length >= MAX_CAMERAS || session.state.simulated}
        onclick={() => attempt(add)}
      >
        <Plus /> Add a camera
      </button>
    </Section>
    {#key chosen.id}
      {#if chosen.feed}<CameraControls feed={chosen.feed} />{:else}
        <SourcePicker
          session={chosen}
          title="Live source of {chosen.settings.name}"
          simulated={bench && { kind: 'rig', rig: bench, camera: cameras.indexOf(chosen) }}
        />
      {/if}
    {/key}
  {/snippet}
</Step>

<style>
  .tiles {
    display: grid;
    grid-auto-rows: minmax(0, 1fr);
    grid-template-columns: repeat(var(--columns), minmax(0, 1fr));
    gap: 1px;
    background: var(--line);
  }
</style>
