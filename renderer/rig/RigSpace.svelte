<!-- The rig's cameras in space, with the baselines between those that share frames. -->
<script lang="ts">
  import { IDENTITY } from '../../core/base/geometry/matrix.ts';
  import { polygonPath } from '../../core/base/geometry/paths.ts';
  import { add, scale } from '../../core/base/geometry/vector.ts';
  import { formatBaseline, lensFromRig, type Rig } from '../../core/estimate/rig/result.ts';
  import Orbit from '../components/Orbit.svelte';
  import { ballAround, cameraPath } from '../lib/space.ts';

  interface Props {
    rig: Rig;
    /** With a frame selected, the boards are drawn too. */
    selectedFrame: string | null;
  }

  const { rig, selectedFrame }: Props = $props();

  const boards = $derived(
    (selectedFrame === null ? [] : rig.frames).flatMap(({ name, targetOutline, otherOutlines = [] }) =>
      [targetOutline, ...otherOutlines].map((outline) => ({ name, outline })),
    ),
  );
  const ball = $derived(
    ballAround([...rig.cameras.map(({ position }) => position), ...boards.flatMap(({ outline }) => outline)]),
  );
  const reach = $derived(selectedFrame === null ? 1.7 * ball.reach : ball.reach);
</script>

<Orbit
  label="The rig’s {rig.cameras.length} cameras in space"
  middle={ball.middle}
  {reach}
  uprightFromWorld={IDENTITY}
  unit={rig.lengthUnit}
>
  {#snippet children(project)}
    {#each boards as { name, outline }, i (i)}
      {@const color = name === selectedFrame ? 'var(--pass)' : 'var(--accent)'}
      <path
        d={polygonPath(outline.map(project))}
        stroke={color}
        fill={color}
        fill-opacity={name === selectedFrame ? 0.5 : 0.1}
      />
    {/each}
    {#each rig.cameras as camera, i (i)}
      <path
        d={cameraPath(lensFromRig(camera), (selectedFrame === null ? 0.25 : 0.08) * reach, project)}
        stroke="var(--text)"
        stroke-width="1.5"
      />
    {/each}
    {#if selectedFrame === null}
      {#each rig.baselines.filter(({ sharedFrames }) => sharedFrames > 0) as baseline (baseline.cameras.join())}
        {@const ends = baseline.cameras.map((camera) => project(rig.cameras[camera].position))}
        {@const [x, y] = scale(add(ends[0], ends[1]), 0.5)}
        <path d={polygonPath(ends)} stroke="var(--accent)" stroke-width="2" />
        <text {x} y={y + 4} text-anchor="middle">{formatBaseline(baseline, rig.lengthUnit)}</text>
      {/each}
      {#each rig.cameras as { name, position }, i (i)}
        {@const [x, y] = project(position)}
        <text {x} y={y + 20} text-anchor="middle" font-weight="650">{name}</text>
      {/each}
    {/if}
  {/snippet}
</Orbit>
