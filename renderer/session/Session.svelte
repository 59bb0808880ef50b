<script lang="ts">
  import { ArrowLeft } from '@lucide/svelte';
  import { onMount } from 'svelte';
  import Align from '../align/Align.svelte';
  import Calibrate from '../calibrate/Calibrate.svelte';
  import Capture from '../capture/Capture.svelte';
  import Compare from '../compare/Compare.svelte';
  import SimulatedTag from '../components/SimulatedTag.svelte';
  import ThemeButton from '../components/ThemeButton.svelte';
  import ToneIcon from '../components/ToneIcon.svelte';
  import Export from '../export/Export.svelte';
  import { followChanges } from '../lib/lab-events.svelte.ts';
  import { stepHref } from '../lib/route.svelte.ts';
  import { pendingSources } from '../live/sources.ts';
  import Measure from '../measure/Measure.svelte';
  import Reconstruct from '../reconstruct/Reconstruct.svelte';
  import Rectify from '../rectify/Rectify.svelte';
  import RigCalibrate from '../rig/RigCalibrate.svelte';
  import RigCapture from '../rig/RigCapture.svelte';
  import Stereo from '../rig/Stereo.svelte';
  import SelfCalibrate from '../selfcal/SelfCalibrate.svelte';
  import Setup from '../setup/Setup.svelte';
  import type { OpenSession } from './open-session.svelte.ts';
  import { STEP_NAMES, type StepName } from './step-names.ts';
  import { STEP_LABELS, stepStatuses } from './steps.ts';

  interface Props {
    session: OpenSession;
    step: StepName;
  }
  const { session, step }: Props = $props();

  const SCREENS = {
    setup: Setup,
    capture: Capture,
    align: Align,
    calibrate: Calibrate,
    compare: Compare,
    selfcal: SelfCalibrate,
    reconstruct: Reconstruct,
    rectify: Rectify,
    measure: Measure,
    export: Export,
  };
  const RIG_SCREENS = { ...SCREENS, capture: RigCapture, calibrate: RigCalibrate, rectify: Stereo };

  const statuses = $derived(stepStatuses(session));
  const shown = $derived(step in statuses ? step : 'capture');
  const Screen = $derived((session.cameras.length > 0 ? RIG_SCREENS : SCREENS)[shown]);
  const { rigId } = $derived(session.state);

  onMount(() => followChanges(session.id, () => session.refresh()));
  onMount(() => {
    const source = pendingSources.get(session.id);
    pendingSources.delete(session.id);
    if (source?.kind === 'rig') session.cameras.forEach((each, camera) => each.goLive({ ...source, camera }));
    else if (source) void session.goLive(source);
    return () => void session.stopLive();
  });
</script>

<svelte:head><title>{session.settings.name} – Boresight</title></svelte:head>

<div class="session">
  <nav aria-label="Steps">
    <a class="button quiet back" href={rigId === null ? '#/' : stepHref(rigId, 'capture')}>
      <ArrowLeft />
      {rigId === null ? 'All sessions' : 'Back to the rig'}
    </a>
    <div class="name stack">
      <strong title={session.settings.name}>{session.settings.name}</strong>
      {#if session.state.simulated}<SimulatedTag />{/if}
    </div>
    {#each STEP_NAMES as name (name)}
      {@const status = statuses[name]}
      {#if status}
        <a class="step" href={stepHref(session.id, name)} aria-current={name === shown ? 'page' : undefined}>
          <ToneIcon tone={status.tone} />
          <span>{STEP_LABELS[name]}</span>
          <span class="note clipped">{status.text}</span>
        </a>
      {/if}
    {/each}
    <footer><ThemeButton /></footer>
  </nav>
  <Screen {session} />
</div>

<style>
  .session {
    display: grid;
    grid-template-columns: 176px minmax(0, 1fr);
    height: 100vh;
  }
  nav {
    display: flex;
    flex-direction: column;
    gap: var(--space-1);
    padding: var(--space-2);
    overflow-y: auto;
    border-right: 1px solid var(--line);
    background: var(--panel);
  }
  .back {
    justify-content: start;
  }
  .name {
    justify-items: start;
    padding: var(--space-2) var(--space-3) var(--space-3);
  }
  strong {
    display: -webkit-box;
    overflow: hidden;
    font-size: var(--text-l);
    line-height: 1.25;
    overflow-wrap: anywhere;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 3;
    line-clamp: 3;
  }
  .step {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    align-items: center;
    column-gap: var(--space-2);
    padding: var(--space-1) var(--space-3);
    border-radius: var(--radius);
    font-weight: 550;
  }
  .step .note {
    grid-column: 2;
    font-weight: 400;
  }
  .step:hover,
  .step[aria-current] {
    background: var(--raised);
  }
  .step[aria-current] {
    box-shadow: inset 3px 0 var(--accent);
  }
  footer {
    margin-top: auto;
  }
</style>
