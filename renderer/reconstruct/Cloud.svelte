<script lang="ts">
  import { IDENTITY } from '../../core/base/geometry/matrix.ts';
  import { poseOfCenter } from '../../core/base/geometry/pose.ts';
  import { norm, subtract, type Vec2, type Vec3 } from '../../core/base/geometry/vector.ts';
  import { median } from '../../core/base/math/statistics.ts';
  import type { Reconstruction } from '../../core/estimate/structure/result.ts';
  import Orbit, { type Project } from '../components/Orbit.svelte';
  import { ballAround, cameraPath } from '../lib/space.ts';
  import { nearestIndex } from './picking.ts';
  import Spans, { type Span } from './Spans.svelte';

  interface Props {
    scene: Reconstruction;
    unit: string | null;
    spans: Span[];
    selectedName: string | undefined;
    onpick: (point: number) => void;
  }
  const { scene, unit, spans, selectedName, onpick }: Props = $props();
  /** The few points near the horizon would otherwise shrink the rest to a dot. */
  const SHOWN_FRACTION = 0.92;
  /** A subject that is smaller than this, beside its cameras, fills the view at first. Zooming out shows them. */
  const SMALL_SUBJECT = 0.4;
  const MARGIN = 1.1;
  const DOT_PX = 3;
  const cameras = $derived(
    scene.views.flatMap(({ name, center, rotation }) =>
      center && rotation ? { name, center, pose: poseOfCenter(center, rotation) } : [],
    ),
  );
  const ball = $derived.by(() => {
    const positions = scene.points.map(({ place }) => place);
    const middle = [0, 1, 2].map((axis) => median(positions.map((position) => position[axis]))) as Vec3;
    const near = positions.toSorted((a, b) => norm(subtract(a, middle)) - norm(subtract(b, middle)));
    const shown = near.slice(0, Math.ceil(SHOWN_FRACTION * near.length));
    const [subject, all] = [ballAround(shown), ballAround([...shown, ...cameras.map(({ center }) => center)])];
    if (subject.reach > SMALL_SUBJECT * all.reach) return { ...all, zoom: 1 };
    const reach = all.reach + norm(subtract(all.middle, subject.middle));
    return { middle: subject.middle, reach, zoom: reach / subject.reach };
  });

  function paint(context: CanvasRenderingContext2D, project: Project): void {
    const dots = scene.points.map((point) => ({ at: project(point.place), color: point.color }));
    for (const { at, color } of dots.sort((a, b) => b.at[2] - a.at[2])) {
      // A grey edge keeps black and white points in sight in either theme.
      context.fillStyle = '#80808099';
      context.fillRect(at[0] - DOT_PX / 2 - 0.5, at[1] - DOT_PX / 2 - 0.5, DOT_PX + 1, DOT_PX + 1);
      context.fillStyle = color ? `rgb(${color.join(' ')})` : '#3d8fd6';
      context.fillRect(at[0] - DOT_PX / 2, at[1] - DOT_PX / 2, DOT_PX, DOT_PX);
    }
  }

  function pick(at: Vec2, project: Project): void {
    const index = nearestIndex(
      scene.points.map((point) => project(point.place)),
      at,
      1,
    );
    if (index !== null) onpick(index);
  }
</script>

<Orbit
  label="{scene.points.length} points and {cameras.length} cameras in space"
  middle={ball.middle}
  reach={MARGIN * ball.reach}
  firstZoom={ball.zoom}
  uprightFromWorld={IDENTITY}
  {unit}
  {paint}
  onpick={pick}
>
  {#snippet children(project)}
    {#each cameras as { name, pose } (name)}
      <path
        d={cameraPath(pose, 0.07 * ball.reach, project)}
        stroke={name === selectedName ? 'var(--pass)' : 'var(--accent)'}
        stroke-width={name === selectedName ? 2 : 1}
      />
    {/each}
    <Spans {spans} at={(point) => project(scene.points[point].place)} unit={1} />
  {/snippet}
</Orbit>
