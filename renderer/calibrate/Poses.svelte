<!-- The camera and each board in space. A few dozen flat shapes need no 3D library. -->
<script lang="ts">
  import type { Calibration } from '../../core/calibrate/result.ts';
  import { expandPose, transform } from '../../core/geometry/pose.ts';
  import { matrixFromRotationVector, multiply, rotate, transpose } from '../../core/geometry/rotation.ts';
  import { norm, RADIANS_PER_DEGREE, scale, subtract, type Vec3 } from '../../core/geometry/vector.ts';
  import { clamp } from '../../core/math/statistics.ts';
  import { frameField } from '../../core/rectify/framing.ts';
  import { cameraFromUpright } from '../../core/rectify/projection.ts';
  import { twoDigits } from '../../core/text.ts';
  import Slider from '../components/Slider.svelte';
  import { dragging } from '../lib/dragging.ts';
  import { polygonPath, roundDown } from '../lib/paths.ts';

  interface Props {
    result: Calibration;
    selectedName: string | undefined;
    unit: string;
  }
  const { result, selectedName, unit }: Props = $props();
  let [turnDeg, tiltDeg] = $state([35, 25]);

  const boards = $derived(
    result.views.flatMap(({ name, cameraFromTarget, targetOutline }) =>
      cameraFromTarget
        ? [{ name, corners: targetOutline.map((corner) => transform(expandPose(cameraFromTarget), corner)) }]
        : [],
    ),
  );
  const points = $derived<Vec3[]>([[0, 0, 0], ...boards.flatMap(({ corners }) => corners)]);
  const middle = $derived(
    points[0].map(
      (_, axis) => (Math.min(...points.map((p) => p[axis])) + Math.max(...points.map((p) => p[axis]))) / 2,
    ) as Vec3,
  );
  const reach = $derived(Math.max(...points.map((point) => norm(subtract(point, middle)))));
  const screenFromCamera = $derived(
    [
      matrixFromRotationVector([tiltDeg * RADIANS_PER_DEGREE, 0, 0]),
      matrixFromRotationVector([0, turnDeg * RADIANS_PER_DEGREE, 0]),
      transpose(cameraFromUpright(frameField(result))),
    ].reduce(multiply),
  );
  const place = (point: Vec3): Vec3 => scale(rotate(screenFromCamera, subtract(point, middle)), 100 / reach);
  const drawn = $derived(
    boards
      .map(({ name, corners }) => ({ name, corners: corners.map(place) }))
      .sort((a, b) => b.corners[0][2] + b.corners[2][2] - a.corners[0][2] - a.corners[2][2]),
  );
  const rim = $derived(
    [
      [-1, -1],
      [1, -1],
      [1, 1],
      [-1, 1],
    ].map(([x, y]) => place(scale([0.06 * x, 0.045 * y, 0.12], reach))),
  );
  const apex = $derived(place([0, 0, 0]));
  const barLength = $derived(roundDown(reach / 2));

  function orbit(dx: number, dy: number): void {
    turnDeg = ((turnDeg - dx / 2 + 540) % 360) - 180;
    tiltDeg = clamp(tiltDeg + dy / 2, -90, 90);
  }
</script>

<div class="poses">
  <svg
    viewBox="-130 -100 260 200"
    role="img"
    aria-label="The camera and {boards.length} board poses in space"
    stroke-width="0.4"
    {@attach dragging(orbit)}
  >
    {#each drawn as { name, corners } (name)}
      <path class="board" class:selected={name === selectedName} d={polygonPath(corners)}><title>{name}</title></path>
    {/each}
    <path class="camera" d={polygonPath(rim) + rim.map((corner) => polygonPath([apex, corner])).join('')} />
    <text x={apex[0]} y={apex[1] - 9} text-anchor="middle">Camera</text>
    <path class="camera" d="M-125 90v2h{(100 * barLength) / reach}v-2" />
    <text x="-125" y="87">{twoDigits(barLength)} {unit}</text>
  </svg>
  <div class="pair">
    <Slider
      label="Turn"
      value={turnDeg}
      min={-180}
      max={180}
      text="{Math.round(turnDeg)}°"
      onchange={(value) => (turnDeg = value)}
    />
    <Slider
      label="Look down"
      value={tiltDeg}
      min={-90}
      max={90}
      text="{Math.round(tiltDeg)}°"
      onchange={(value) => (tiltDeg = value)}
    />
  </div>
</div>

<style>
  .poses {
    display: grid;
    grid-template-rows: minmax(0, 1fr) auto;
  }
  svg {
    width: 100%;
    height: 100%;
    cursor: grab;
    user-select: none;
  }
  .pair {
    gap: var(--space-5);
    padding: var(--space-2) var(--space-5);
  }
  .board {
    fill: var(--accent);
    fill-opacity: 0.14;
    stroke: var(--accent);
  }
  .selected {
    fill: var(--pass);
    fill-opacity: 0.5;
    stroke: var(--pass);
  }
  .camera {
    fill: none;
    stroke: var(--text);
    stroke-width: 0.6;
  }
  text {
    fill: var(--text);
    font-size: 5.5px;
  }
</style>
