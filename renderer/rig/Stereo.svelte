<!-- Two cameras' pictures, rectified so that each point of the scene lies on one row of both. -->
<script lang="ts">
  import { Columns2 } from '@lucide/svelte';
  import { dotsPath, pairsOf } from '../../core/base/geometry/paths.ts';
  import { remap } from '../../core/camera/rectify/remap.ts';
  import {
    frameStereo,
    rectifiedPixels,
    sideBySide,
    stereoRemapTable,
    type StereoProjection,
  } from '../../core/camera/rectify/stereo.ts';
  import { stereoCamerasOf } from '../../core/estimate/rig/result.ts';
  import Empty from '../components/Empty.svelte';
  import Key from '../components/Key.svelte';
  import Section from '../components/Section.svelte';
  import Segments from '../components/Segments.svelte';
  import Select from '../components/Select.svelte';
  import Slider from '../components/Slider.svelte';
  import Viewer from '../components/Viewer.svelte';
  import { asking } from '../lib/asking.svelte.ts';
  import { putImage } from '../lib/canvas.ts';
  import { loadPhoto } from '../lib/load-photo.ts';
  import NextLink from '../session/NextLink.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import type { Guidance } from '../session/solving.svelte.ts';
  import Step from '../session/Step.svelte';
  import { framesOf, selectedOf } from './frames.ts';
  import FrameStrip from './FrameStrip.svelte';

  interface Props {
    session: OpenSession;
  }

  const { session }: Props = $props();

  const SIDE_PX = 900;
  const LINES = 14;
  const PROJECTIONS = [
    ['perspective', 'Perspective'],
    ['spherical', 'Spherical'],
  ] as const;

  let chosenPair = $state('');
  let projection = $state<StereoProjection>();
  let markedFraction = $state(0.5);

  // A rig that has gained or lost a camera since no longer matches its photos.
  const rig = $derived(
    session.shown.rig?.data.trust !== 'undetermined' &&
      session.shown.rig?.data.cameras.length === session.cameras.length
      ? session.shown.rig.data
      : undefined,
  );
  const pairs = $derived(
    rig?.baselines.filter(({ sharedFrames }) => sharedFrames > 0).map(({ cameras }) => cameras) ?? [],
  );
  const pair = $derived(pairs.find((each) => each.join() === chosenPair) ?? pairs.at(0));
  const cameras = $derived(rig && pair && stereoCamerasOf(rig, pair));
  const view = $derived(cameras && frameStereo(cameras, SIDE_PX, projection));
  const tables = $derived(view && cameras?.map((camera, side) => stereoRemapTable(view, side, camera)));
  const frames = $derived(framesOf(session).filter(({ views }) => pair?.every((camera) => views[camera]?.photoSize)));
  const photos = $derived(pair?.flatMap((camera) => selectedOf(frames, session)?.views[camera] ?? []) ?? []);
  const photoIds = $derived(photos.map(({ id }) => id).join());
  const loading = asking(() => (photoIds ? Promise.all(photoIds.split(',').map((id) => loadPhoto(Number(id)))) : null));
  const image = $derived(
    tables &&
      loading.current.value &&
      sideBySide(loading.current.value.map((photo, side) => remap(photo, tables[side]))),
  );
  const corners = $derived(
    view && cameras
      ? photos.flatMap(({ pixels }, side) =>
          rectifiedPixels(view, side, cameras[side], pairsOf(pixels)).flatMap((pixel) =>
            pixel ? [[pixel[0] + side * view.size[0], pixel[1]]] : [],
          ),
        )
      : [],
  );
  const guidance = $derived.by((): Guidance => {
    const { failure } = loading.current;
    if (!rig) return { sentence: 'Calibrate the rig first.' };
    if (failure) return { sentence: 'These photos could not be loaded.', detail: failure, failed: true };
    if (rig.separateBoards && !image) return { sentence: 'These cameras have no view in common to line up.' };
    return {
      sentence: 'Check that each point lies on one line in both pictures.',
      detail: session.shown.rig?.stale
        ? 'The calibration is stale: the views or the settings have changed since.'
        : 'Click a point to put the yellow line through it.',
    };
  });
  const namesOf = (ends: number[]): string => ends.map((camera) => rig?.cameras[camera].name).join(' and ');
</script>

{#snippet controls()}
  {#if pair && view}
    <Section title="Stereo view">
      <Select
        label="Pair"
        value={pair.join()}
        options={pairs.map((each) => [each.join(), namesOf(each)] as const)}
        onchange={(value) => (chosenPair = value)}
      />
      <Segments
        label="Projection"
        value={view.projection}
        options={PROJECTIONS}
        onchange={(value) => (projection = value)}
      />
      <Slider
        label="Yellow line"
        value={markedFraction}
        min={0}
        max={1}
        step={0.001}
        text="row {Math.round(markedFraction * view.size[1])}"
        onchange={(value) => (markedFraction = value)}
      />
      <p class="note">
        In the spherical view each row is one plane through the baseline, so it holds a field of any width.
      </p>
    </Section>
  {/if}
{/snippet}

<Step {...guidance} activity={session.firstSolve} side={view ? controls : undefined}>
  {#snippet actions()}<NextLink
      {session}
      step={rig ? 'result' : 'calibrate'}
      label={rig ? 'See the result' : 'Go to Calibrate'}
    />{/snippet}

  {#if view && photos.length > 0 && !loading.current.failure}
    {@const [width, height] = [2 * view.size[0], view.size[1]]}
    <Viewer
      size={[width, height]}
      label="The rectified pair"
      onpick={([, v]) => (markedFraction = Math.min(1, Math.max(0, v / height)))}
    >
      {#snippet picture()}<canvas data-stereo {@attach (canvas) => void (image && putImage(canvas, image))}
        ></canvas>{/snippet}
      {#snippet marks(unit)}
        <path
          d={Array.from({ length: LINES }, (_, i) => `M0 ${((i + 0.5) * height) / LINES}h${width}`).join('')}
          stroke="var(--mark-guide)"
          stroke-width={unit}
          opacity="0.7"
        />
        <path d="M0 {markedFraction * height}h{width}" stroke="var(--mark-second)" stroke-width={1.5 * unit} />
        <path
          data-rectified
          d={dotsPath(corners)}
          stroke="var(--mark)"
          stroke-width={4 * unit}
          stroke-linecap="round"
        />
      {/snippet}
      {#snippet legend()}<span>{namesOf(pair ?? [])}</span><Key color="var(--mark-guide)" text="Epipolar lines" /><Key
          color="var(--mark)"
          text="Corners"
        />{/snippet}
    </Viewer>
  {:else}
    <Empty
      icon={Columns2}
      text={rig && !loading.current.failure
        ? 'These two cameras have no photos of one moment, or share no field.'
        : 'This step shows two cameras’ pictures rectified, with epipolar lines.'}
    />
  {/if}

  {#snippet strip()}<FrameStrip {session} {frames} {rig} />{/snippet}
</Step>
