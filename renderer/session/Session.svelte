<script lang="ts">
  import { onMount, untrack } from 'svelte';
  import Adjust from '../align/Adjust.svelte';
  import Align from '../align/Align.svelte';
  import Calibrate from '../calibrate/Calibrate.svelte';
  import Capture from '../capture/Capture.svelte';
  import Compare from '../compare/Compare.svelte';
  import { followChanges } from '../lib/lab-events.svelte.ts';
  import { stepHref } from '../lib/route.svelte.ts';
  import { pendingSources } from '../live/sources.ts';
  import Measure from '../measure/Measure.svelte';
  import Reconstruct from '../reconstruct/Reconstruct.svelte';
  import Rectify from '../rectify/Rectify.svelte';
  import Result from '../result/Result.svelte';
  import RigCalibrate from '../rig/RigCalibrate.svelte';
  import RigCapture from '../rig/RigCapture.svelte';
  import Stereo from '../rig/Stereo.svelte';
  import SelfCalibrate from '../selfcal/SelfCalibrate.svelte';
  import Setup from '../setup/Setup.svelte';
  import Navigation from './Navigation.svelte';
  import type { OpenSession } from './open-session.svelte.ts';
  import { JOB_STEPS, type StepName } from './step-names.ts';
  import { openingStep } from './steps.ts';

  interface Props {
    session: OpenSession;
    step: StepName | null;
  }
  const { session, step }: Props = $props();

  const SCREENS = {
    setup: Setup,
    capture: Capture,
    align: Align,
    adjust: Adjust,
    calibrate: Calibrate,
    sweep: SelfCalibrate,
    selfcal: SelfCalibrate,
    rectify: Rectify,
    result: Result,
    compare: Compare,
    measure: Measure,
    reconstruct: Reconstruct,
  };
  const RIG_SCREENS = { ...SCREENS, capture: RigCapture, calibrate: RigCalibrate, rectify: Stereo };

  const isRig = $derived(session.job === 'rig');
  const shown = $derived(step && (!isRig || JOB_STEPS.rig.includes(step)) ? step : untrack(() => openingStep(session)));
  const Screen = $derived((isRig ? RIG_SCREENS : SCREENS)[shown]);

  $effect(() => {
    if (step !== shown) location.replace(stepHref(session.id, shown));
  });
  onMount(() => followChanges(session.id, () => session.refresh()));
  onMount(() => {
    for (const each of [session, ...session.cameras]) {
      const pending = pendingSources.get(each.id);
      pendingSources.delete(each.id);
      if (pending) void each.goLive(pending.source, pending.request);
    }
    return () => void session.stopLive();
  });
</script>

<svelte:head><title>{session.settings.name} – Boresight</title></svelte:head>

<div class="session">
  <Navigation {session} {shown} />
  <Screen {session} />
</div>

<style>
  .session {
    display: grid;
    grid-template-columns: 176px minmax(0, 1fr);
    height: 100vh;
  }
</style>
