<script lang="ts">
  import { arrowsPath, crossesPath, ringsPath } from '../../core/base/geometry/paths.ts';
  import type { Vec2 } from '../../core/base/geometry/vector.ts';
  import type { ImageSize } from '../../core/base/image/image.ts';
  import { thinned, roundDown } from '../../core/base/math/statistics.ts';
  import type { Alignment } from '../../core/estimate/alignment/result.ts';
  import { radiusToward } from '../../core/vision/rim/ellipse.ts';
  import { isBoardOf } from '../../core/targets/several-boards.ts';
  import Key from '../components/Key.svelte';
  import Photo from '../components/Photo.svelte';
  import Viewer, { type ViewerHandle } from '../components/Viewer.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import RimMark from './RimMark.svelte';

  interface Props {
    session: OpenSession;
    result: Alignment;
    size: ImageSize;
  }
  const { session, result, size }: Props = $props();
  const rim = $derived(session.settings.rim ?? result.rim);
  const gain = $derived(Math.max(1, roundDown(size[0] / 50 / Math.max(0.01, result.tangentialRmsPx ?? 1))));
  const arrowsOf = (views: Alignment['views']): number[][] =>
    thinned(
      views.flatMap(({ tangential }) => tangential),
      4000,
    ).map(([u, v, errorPx]) => {
      const azimuth = Math.atan2(v - result.center[1], u - result.center[0]);
      return [u, v, -errorPx * Math.sin(azimuth), errorPx * Math.cos(azimuth)];
    });
  const [all, own] = $derived(
    [
      result.views,
      result.views.filter(({ name }) => session.selectedView && isBoardOf(name, session.selectedView.name)),
    ].map(arrowsOf),
  );

  const handles = $derived.by((): ViewerHandle[] => {
    if (!rim) return [];
    const { center, radii, angle } = rim;
    // On the diagonal, where even a cropped rim is in the picture.
    const toward = Math.atan2(-size[1], size[0]);
    const edge: Vec2 = [
      center[0] + radiusToward(rim, toward) * Math.cos(toward),
      center[1] + radiusToward(rim, toward) * Math.sin(toward),
    ];
    const resize = ([u, v]: Vec2): void => {
      const factor = Math.max(20, Math.hypot(u - center[0], v - center[1])) / radiusToward(rim, toward);
      session.update({ rim: { center, angle, radii: [factor * radii[0], factor * radii[1]] } });
    };
    return [
      { label: 'Move the rim', pixel: center, onmove: (pixel) => session.update({ rim: { ...rim, center: pixel } }) },
      { label: 'Resize the rim', pixel: edge, onmove: resize },
    ];
  });
</script>

<Viewer {size} {handles} label="The sideways error of each corner, the rim and the centres">
  {#snippet picture()}<Photo view={session.selectedView} dimmed />{/snippet}
  {#snippet marks(unit)}
    {#if rim}<RimMark {rim} />{/if}
    <path d={arrowsPath(all, gain, 3 * unit)} stroke="white" stroke-width={0.7 * unit} opacity="0.6" />
    <path d={arrowsPath(own, gain, 5 * unit)} stroke="var(--mark)" />
    <path d={crossesPath([result.referenceCenter], 22 * unit)} stroke="white" stroke-width={unit} />
    <path d={ringsPath([result.center], 4 * unit)} stroke="var(--mark-second)" />
  {/snippet}
  {#snippet legend()}
    <Key color="var(--mark)" text="Sideways error ×{gain}" /><Key color="var(--mark-second)" text="Tested centre" />
    {#if rim}<Key color="var(--mark-guide)" text="Rim" />{/if}
  {/snippet}
</Viewer>
