<script lang="ts">
  import { Download, ImageOff, Scan } from '@lucide/svelte';
  import type { RgbaImage } from '../../core/base/image/image.ts';
  import { frameField } from '../../core/camera/rectify/framing.ts';
  import type { Viewpoint } from '../../core/camera/rectify/projection.ts';
  import { shadeOutside } from '../../core/camera/rectify/region.ts';
  import { sizeMismatch } from '../../core/targets/detections.ts';
  import Empty from '../components/Empty.svelte';
  import Key from '../components/Key.svelte';
  import Section from '../components/Section.svelte';
  import SimulatedTag from '../components/SimulatedTag.svelte';
  import Switch from '../components/Switch.svelte';
  import Viewer from '../components/Viewer.svelte';
  import { asking } from '../lib/asking.svelte.ts';
  import { putImage } from '../lib/canvas.ts';
  import { API_URL } from '../lib/client.ts';
  import { loadPhoto } from '../lib/load-photo.ts';
  import BenchControls from '../live/BenchControls.svelte';
  import LiveViewer from '../live/LiveViewer.svelte';
  import SourcePicker from '../live/SourcePicker.svelte';
  import NextLink from '../session/NextLink.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import type { Guidance } from '../session/solving.svelte.ts';
  import Step from '../session/Step.svelte';
  import ViewStrip from '../session/ViewStrip.svelte';
  import RectifiedView from './RectifiedView.svelte';
  import RectifyVideo from './RectifyVideo.svelte';
  import ViewpointControls from './ViewpointControls.svelte';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  let stored = $state.raw<RgbaImage | null>(null);
  let straightEdge = $state(false);
  const view = $derived(session.selectedView);
  const { calibration } = $derived(session.shown);
  const camera = $derived(calibration?.data);
  const shade = $derived(session.settings.shade);
  const viewpoint = $derived(camera && frameField(camera, session.settings.viewpoint));
  const photoId = $derived(view?.photoSize ? view.id : null);
  const { feed } = $derived(session);
  const loading = asking(() => (photoId === null ? null : loadPhoto(photoId)));
  const failure = $derived(feed ? undefined : loading.current.failure);
  // A frame left from another screen may be a reduced one.
  const live = $derived(feed?.frame?.image.width === feed?.frame?.width ? feed?.frame?.image : null);
  const photo = $derived(feed ? (live ?? null) : stored);
  const mismatch = $derived(
    photo && camera && sizeMismatch([photo.width, photo.height], camera.imageSize, 'the calibration'),
  );
  const source = $derived.by(() => {
    if (!photo || !camera || !shade) return photo;
    const shaded = { ...photo, data: photo.data.slice() };
    shadeOutside(shaded, camera.region);
    return shaded;
  });

  const guidance = $derived.by((): Guidance => {
    if (!calibration) return { sentence: 'Calibrate the camera first.' };
    if (feed?.trouble) return { sentence: feed.trouble.message };
    if (failure) return { sentence: 'This photo could not be loaded.', detail: failure, failed: true };
    if (calibration.data.trust === 'undetermined')
      return {
        sentence: 'Add views and calibrate again.',
        detail: 'The views did not determine the camera, so this picture proves nothing.',
      };
    const sentence =
      viewpoint?.projection === 'perspective'
        ? 'Check that straight edges look straight.'
        : 'Check that upright edges look straight.';
    return {
      sentence,
      detail: calibration.stale
        ? 'This calibration is stale: the views or the settings have changed.'
        : 'Drag the picture to look round.',
    };
  });

  $effect(() => (camera ? feed?.want('watch') : undefined));
  // The last photo stays up while the next one loads.
  $effect(() => {
    if (!loading.current.pending) stored = loading.current.value ?? null;
  });

  function change(changes: Partial<Viewpoint>): void {
    session.update({ viewpoint: { ...session.settings.viewpoint, ...changes } });
  }

  function reframe(changes: Partial<Viewpoint>): void {
    const { projection, axis, mirrored } = session.settings.viewpoint;
    session.update({ viewpoint: { projection, axis, mirrored, ...changes } });
  }
</script>

{#snippet controls()}
  {#if calibration && viewpoint}
    {@const address = `${API_URL}/calibrations/${calibration.id}`}
    <Section title="View">
      <ViewpointControls {viewpoint} onchange={change} onreframe={reframe} />
      <Switch
        label="Shade what is not calibrated"
        checked={shade}
        onchange={(checked) => session.update({ shade: checked })}
      />
      <Switch label="Straight edge" checked={straightEdge} onchange={(checked) => (straightEdge = checked)} />
    </Section>
    {#if !feed}<SourcePicker {session} title="Live picture" />{:else if feed.bench && feed.frame}<BenchControls
        bench={feed.bench}
        size={[feed.frame.width, feed.frame.height]}
      />{/if}
    <Section title="Save at full resolution">
      {#if photoId !== null}
        <div class="pair">
          <a class="button" href="{address}/rectified/{photoId}" download><Download /> This photo</a>
          <a class="button" href="{address}/rectified.zip" download><Download /> All photos</a>
        </div>
      {/if}
      <a class="button" href="{address}/maps.zip" download><Download /> Remap tables for OpenCV</a>
      <RectifyVideo {session} calibrationId={calibration.id} />
    </Section>
  {/if}
{/snippet}

<Step
  {...guidance}
  activity={session.firstSolve ?? session.activity('rectification')}
  side={calibration ? controls : undefined}
>
  {#snippet actions()}
    {#if feed}<button class="button" onclick={() => session.stopLive()}>Show the photos</button>{/if}
    {#if calibration}<NextLink {session} step="result" label="See the result" />{:else}<NextLink
        {session}
        step={session.job === 'field' ? 'selfcal' : 'calibrate'}
        label={session.job === 'field' ? 'Go to Self-calibrate' : 'Go to Calibrate'}
      />{/if}
  {/snippet}

  {#if !camera || !viewpoint}
    <Empty icon={Scan} text="This step straightens or unwraps the camera’s pictures. It needs a calibration." />
  {:else if feed?.trouble}
    <LiveViewer {feed} />
  {:else if failure}
    <Empty icon={ImageOff} text="Choose another photo." />
  {:else if (!feed && photoId === null) || mismatch?.usable === false}
    <Empty
      icon={ImageOff}
      text={mismatch?.message ?? 'This view has no photo to rectify. Choose another, or add one in Capture.'}
    />
  {:else}
    <div class="panes" class:wide={viewpoint.aspect < 0.5}>
      <RectifiedView {camera} {source} {viewpoint} {straightEdge} onchange={change} />
      <Viewer size={camera.imageSize} label="The original picture">
        {#snippet picture()}<canvas {@attach (canvas) => void (source && putImage(canvas, source))}></canvas>{/snippet}
        {#snippet legend()}{#if feed?.bench}<SimulatedTag />{/if}<span>
            {feed ? 'Live' : 'Original'}
          </span>{#if shade}<Key color="#40465e" text="Not calibrated" />{/if}{/snippet}
      </Viewer>
    </div>
  {/if}
  {#snippet strip()}{#if !feed}<ViewStrip {session} />{/if}{/snippet}
</Step>

<style>
  .panes {
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 2fr) minmax(0, 1fr);
    gap: var(--space-2);
  }
  .wide {
    grid-template: minmax(0, 1fr) minmax(0, 1fr) / minmax(0, 1fr);
  }
</style>
