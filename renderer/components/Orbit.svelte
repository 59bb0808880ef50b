<!-- A view of things in space that can be turned and zoomed. Points and flat shapes need no 3D library. -->
<script lang="ts" module>
  /** To pixels of the screen, and a depth that grows away from the viewer. */
  export type Project = (point: Vec3) => Vec3;
</script>

<script lang="ts">
  import type { Snippet } from 'svelte';
  import { matrixFromRotationVector, multiply, rotate, type Mat3 } from '../../core/base/geometry/rotation.ts';
  import { add, RADIANS_PER_DEGREE, scale, subtract, type Vec2, type Vec3 } from '../../core/base/geometry/vector.ts';
  import { clamp, roundDown } from '../../core/base/math/statistics.ts';
  import { twoDigits } from '../../core/base/text.ts';
  import { dragging } from '../lib/dragging.ts';
  import Slider from './Slider.svelte';

  interface Props {
    label: string;
    /** The ball that fills the view. */
    middle: Vec3;
    reach: number;
    /** As a factor. */
    firstZoom?: number;
    /** To a frame whose y is down. */
    uprightFromWorld: Mat3;
    /** Of the scale bar. Null leaves it out. */
    unit: string | null;
    /** SVG, in pixels of the screen. */
    children: Snippet<[Project]>;
    /** Draws beneath the SVG, for more marks than it could hold. */
    paint?: (context: CanvasRenderingContext2D, project: Project) => void;
    onpick?: (at: Vec2, project: Project) => void;
  }
  const { label, middle, reach, firstZoom = 1, uprightFromWorld, unit, children, paint, onpick }: Props = $props();
  const MAX_ZOOM_STOPS = 5;
  let [turnDeg, tiltDeg, width, height] = $state([35, 25, 1, 1]);
  let zoomStops = $derived(Math.min(MAX_ZOOM_STOPS, Math.log2(firstZoom)));
  /** From `middle` to what lies in the middle of the view, in the screen's frame. */
  let shift = $state<Vec2>([0, 0]);
  let draggedPx = 0;

  const screenFromWorld = $derived(
    [
      matrixFromRotationVector([tiltDeg * RADIANS_PER_DEGREE, 0, 0]),
      matrixFromRotationVector([0, turnDeg * RADIANS_PER_DEGREE, 0]),
      uprightFromWorld,
    ].reduce(multiply),
  );
  const pxPerReach = $derived((Math.min(width, height) / 2) * 2 ** zoomStops);
  const project = $derived.by((): Project => {
    const [rotation, factor] = [screenFromWorld, pxPerReach / reach];
    const origin: Vec3 = [width / 2 - shift[0] * pxPerReach, height / 2 - shift[1] * pxPerReach, 0];
    return (point) => add(scale(rotate(rotation, subtract(point, middle)), factor), origin);
  });
  const barLength = $derived(roundDown(reach / 2 / 2 ** zoomStops));

  function drag(dx: number, dy: number, { type, shiftKey }: PointerEvent): void {
    draggedPx = type === 'pointerdown' ? 0 : draggedPx + Math.hypot(dx, dy);
    if (shiftKey) shift = [shift[0] - dx / pxPerReach, shift[1] - dy / pxPerReach];
    else [turnDeg, tiltDeg] = [((turnDeg - dx / 2 + 540) % 360) - 180, clamp(tiltDeg + dy / 2, -90, 90)];
  }

  function zoomTo(stops: number, [x, y]: Vec2 = [width / 2, height / 2]): void {
    const before = pxPerReach;
    zoomStops = clamp(stops, 0, MAX_ZOOM_STOPS);
    const change = 1 / before - 1 / pxPerReach;
    shift = zoomStops === 0 ? [0, 0] : [shift[0] + (x - width / 2) * change, shift[1] + (y - height / 2) * change];
  }

  function draw(canvas: HTMLCanvasElement): void {
    [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    const context = canvas.getContext('2d');
    context?.scale(devicePixelRatio, devicePixelRatio);
    if (context) paint?.(context, project);
  }
</script>

<div class="orbit">
  <div
    class="frame"
    class:pickable={onpick}
    role="img"
    aria-label={label}
    bind:clientWidth={width}
    bind:clientHeight={height}
    onwheel={(event) => zoomTo(zoomStops - event.deltaY / 300, [event.offsetX, event.offsetY])}
    onpointerup={(event) => event.button === 0 && draggedPx < 4 && onpick?.([event.offsetX, event.offsetY], project)}
    {@attach dragging(drag)}
  >
    {#if paint}<canvas {@attach draw}></canvas>{/if}
    <svg fill="none">
      {@render children(project)}
      {#if unit}
        <path d="M24 {height - 20}v5h{(pxPerReach * barLength) / reach}v-5" stroke="var(--text)" />
        <text x="24" y={height - 26}>{twoDigits(barLength)} {unit}</text>
      {/if}
    </svg>
  </div>
  <div class="sliders">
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
    <Slider
      label="Zoom"
      value={zoomStops}
      min={0}
      max={MAX_ZOOM_STOPS}
      step={0.1}
      text="×{(2 ** zoomStops).toFixed(1)}"
      onchange={zoomTo}
    />
  </div>
</div>

<style>
  .orbit {
    display: grid;
    grid-template: minmax(0, 1fr) auto / minmax(0, 1fr);
  }
  .frame {
    position: relative;
    overflow: hidden;
    cursor: grab;
    touch-action: none;
    user-select: none;
  }
  .pickable {
    cursor: crosshair;
  }
  canvas,
  svg {
    position: absolute;
    width: 100%;
    height: 100%;
    pointer-events: none;
  }
  svg :global(text) {
    fill: var(--text);
    stroke: var(--stage);
    stroke-width: 5px;
    stroke-linejoin: round;
    paint-order: stroke;
    font-size: var(--text-s);
  }
  .sliders {
    display: grid;
    grid-template-columns: repeat(3, 1fr);
    gap: var(--space-5);
    padding: var(--space-2) var(--space-5);
  }
</style>
