<!-- Shows a picture with zoom and pan to the pixel, under marks that are drawn in its pixel coordinates. -->
<script lang="ts" module>
  export interface ViewerHandle {
    label: string;
    pixel: Vec2;
    onmove: (pixel: Vec2) => void;
  }
</script>

<script lang="ts">
  import { Maximize, ZoomIn, ZoomOut } from '@lucide/svelte';
  import type { Snippet } from 'svelte';
  import type { Vec2 } from '../../core/base/geometry/vector.ts';
  import type { ImageSize } from '../../core/base/image/image.ts';
  import { clamp } from '../../core/base/math/statistics.ts';
  import { formatPixel } from '../../core/base/text.ts';
  import { dragging } from '../lib/dragging.ts';
  import Handle from './Handle.svelte';

  interface Props {
    size: ImageSize;
    label: string;
    /** Gets the width at which it is shown, in the screen's own pixels. */
    picture?: Snippet<[number]>;
    /** Gets the length, in the picture's pixels, of one pixel of the screen. */
    marks?: Snippet<[number]>;
    legend?: Snippet;
    /** Takes over dragging, which otherwise pans. It gets the pixel under the pointer. */
    ondrag?: (pixel: Vec2) => void;
    /** A click that was no drag. It also gets the length of a screen pixel. */
    onpick?: (pixel: Vec2, unit: number) => void;
    handles?: ViewerHandle[];
  }
  const { size, label, picture, marks, legend, ondrag, onpick, handles = [] }: Props = $props();

  const MAX_SCALE = 60;
  let frame: HTMLElement;
  let [width, height, zoom] = $state([1, 1, 1]);
  /** The place in the picture, as fractions of its size, that lies in the middle of the frame. */
  let focus = $state<Vec2>([0.5, 0.5]);
  let pointer = $state<Vec2 | null>(null);
  /** The keyboard's cursor, as fractions of the frame. */
  let cursor = $state<Vec2>([0.5, 0.5]);
  const fitScale = $derived(Math.min(width / size[0], height / size[1]));
  const scale = $derived(fitScale * zoom);
  const left = $derived(width / 2 - focus[0] * size[0] * scale);
  const top = $derived(height / 2 - focus[1] * size[1] * scale);

  function inFrame({ clientX, clientY }: MouseEvent): Vec2 {
    const box = frame.getBoundingClientRect();
    return [clientX - box.left, clientY - box.top];
  }

  function pixelUnder([x, y]: Vec2): Vec2 {
    return [(x - left) / scale - 0.5, (y - top) / scale - 0.5];
  }

  function pixelAt(event: MouseEvent): Vec2 {
    return pixelUnder(inFrame(event));
  }

  function pan(dx: number, dy: number): void {
    const move = (axis: number, shift: number, room: number): number => {
      const margin = Math.min(0.5, room / 2 / (size[axis] * scale));
      return clamp(focus[axis] - shift / (size[axis] * scale), margin, 1 - margin);
    };
    focus = [move(0, dx, width), move(1, dy, height)];
  }

  function zoomBy(factor: number, [x, y]: Vec2 = [width / 2, height / 2]): void {
    const before = zoom;
    zoom = clamp(zoom * factor, 1, Math.max(1, MAX_SCALE / fitScale));
    pan((x - width / 2) * (1 - zoom / before), (y - height / 2) * (1 - zoom / before));
  }

  let draggedPx = 0;
  function drag(dx: number, dy: number, event: PointerEvent): void {
    draggedPx = event.type === 'pointerdown' ? 0 : draggedPx + Math.hypot(dx, dy);
    if (ondrag) ondrag(pixelAt(event));
    else pan(dx, dy);
  }

  function onkeydown(event: KeyboardEvent): void {
    const actions: Record<string, (() => void) | undefined> = {
      ArrowLeft: () => pan(80, 0),
      ArrowRight: () => pan(-80, 0),
      ArrowUp: () => pan(0, 80),
      ArrowDown: () => pan(0, -80),
      '+': () => zoomBy(1.5),
      '-': () => zoomBy(1 / 1.5),
      '0': () => zoomBy(0),
    };
    actions[event.key]?.();
  }
</script>

<div class="viewer">
  <div
    class="frame"
    class:pickable={onpick}
    class:movable={zoom > 1 || ondrag}
    role="img"
    aria-label={label}
    bind:this={frame}
    bind:clientWidth={width}
    bind:clientHeight={height}
    onwheel={(event) => zoomBy(Math.exp(-event.deltaY / 400), inFrame(event))}
    onpointermove={(event) => (pointer = pixelAt(event))}
    onpointerup={(event) => event.button === 0 && draggedPx < 4 && onpick?.(pixelAt(event), 1 / scale)}
    onpointerleave={() => (pointer = null)}
    {@attach dragging(drag)}
  >
    <div
      class="picture"
      class:coarse={scale > 3}
      style:width="{size[0]}px"
      style:height="{size[1]}px"
      style:transform="translate({left}px, {top}px) scale({scale})"
    >
      {@render picture?.(Math.max(1, Math.ceil(size[0] * scale * devicePixelRatio)))}
    </div>
    <svg {width} {height}>
      <g transform="translate({left} {top}) scale({scale}) translate(0.5 0.5)" stroke-width={1.5 / scale} fill="none">
        {@render marks?.(1 / scale)}
      </g>
    </svg>
  </div>
  {#if onpick}
    <Handle
      label="Cursor on the picture"
      x={cursor[0] * width}
      y={cursor[1] * height}
      onmove={(dx, dy) => (cursor = [clamp(cursor[0] + dx / width, 0, 1), clamp(cursor[1] + dy / height, 0, 1)])}
      onclick={() => onpick(pixelUnder([cursor[0] * width, cursor[1] * height]), 1 / scale)}
    />
  {/if}
  {#each handles as { label, pixel, onmove } (label)}
    <Handle
      {label}
      x={left + (pixel[0] + 0.5) * scale}
      y={top + (pixel[1] + 0.5) * scale}
      onmove={(dx, dy) => onmove([pixel[0] + dx / scale, pixel[1] + dy / scale])}
    />
  {/each}
  <div class="chips">
    {#if legend}<div class="legend chip">{@render legend()}</div>{/if}
    <div class="tools chip">
      {#if pointer?.every((value, axis) => value >= -0.5 && value < size[axis])}<output aria-live="off">
          {formatPixel(pointer)}
        </output>{/if}
      <button class="button icon quiet" aria-label="Zoom out" {onkeydown} onclick={() => zoomBy(1 / 1.5)}>
        <ZoomOut />
      </button>
      <button class="button icon quiet" aria-label="Zoom in" {onkeydown} onclick={() => zoomBy(1.5)}><ZoomIn /></button>
      <button class="button icon quiet" aria-label="Fit the picture" {onkeydown} onclick={() => zoomBy(0)}>
        <Maximize />
      </button>
    </div>
  </div>
</div>

<style>
  .viewer {
    position: relative;
    min-width: 0;
    min-height: 0;
    overflow: clip;
  }
  .frame {
    position: absolute;
    inset: 0;
    overflow: hidden;
    touch-action: none;
    user-select: none;
  }
  .movable {
    cursor: grab;
  }
  .pickable {
    cursor: crosshair;
  }
  .picture,
  svg,
  .picture > :global(*) {
    position: absolute;
    pointer-events: none;
    transform-origin: 0 0;
  }
  .picture {
    background: #1b1f25;
  }
  .picture > :global(*) {
    width: 100%;
    height: 100%;
  }
  .coarse {
    image-rendering: pixelated;
  }
  /* Where the two do not fit side by side, the legend goes above the tools. */
  .chips {
    position: absolute;
    inset: auto var(--space-2) var(--space-2);
    display: flex;
    flex-wrap: wrap;
    align-items: end;
    gap: var(--space-1);
    pointer-events: none;
  }
  .chip {
    display: flex;
    align-items: center;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--panel);
    font-size: var(--text-s);
  }
  .legend {
    flex-wrap: wrap;
    gap: 0 var(--space-3);
    padding: var(--space-1) var(--space-2);
  }
  .tools {
    position: relative;
    margin-left: auto;
    font-size: var(--text-m);
    pointer-events: auto;
  }
  /* It comes and goes with the pointer, and must not move the rest. */
  output {
    position: absolute;
    right: 0;
    bottom: calc(100% + var(--space-1));
    padding: 0 var(--space-2);
    border-radius: var(--radius);
    background: var(--panel);
    white-space: nowrap;
    font-size: var(--text-s);
  }
</style>
