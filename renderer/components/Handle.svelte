<!-- A point over a picture that is moved by dragging or by the arrow keys. -->
<script lang="ts">
  import { dragging } from '../lib/dragging.ts';

  interface Props {
    label: string;
    /** In screen pixels, like the moves. */
    x: number;
    y: number;
    onmove: (dx: number, dy: number) => void;
    /** Makes it the keyboard's stand-in for the pointer: it shows only while it has the focus, and Enter clicks. */
    onclick?: () => void;
  }
  const { label, x, y, onmove, onclick }: Props = $props();
  const KEY_STEPS: Record<string, number[] | undefined> = {
    ArrowLeft: [-1, 0],
    ArrowRight: [1, 0],
    ArrowUp: [0, -1],
    ArrowDown: [0, 1],
  };

  function onkeydown({ key, shiftKey }: KeyboardEvent): void {
    const step = KEY_STEPS[key];
    if (step) onmove(step[0] * (shiftKey ? 20 : 1), step[1] * (shiftKey ? 20 : 1));
  }
</script>

<button
  class:cursor={onclick}
  aria-label={label}
  {onclick}
  style:left="{x}px"
  style:top="{y}px"
  {onkeydown}
  {@attach dragging((dx, dy) => (dx !== 0 || dy !== 0) && onmove(dx, dy))}
></button>

<style>
  button {
    position: absolute;
    width: 24px;
    height: 24px;
    border: 2px solid var(--mark-second);
    border-radius: 50%;
    cursor: move;
    touch-action: none;
    translate: -50% -50%;
  }
  .cursor {
    background: radial-gradient(var(--mark-second) 2px, transparent 2.5px);
    pointer-events: none;
  }
  .cursor:not(:focus-visible) {
    opacity: 0;
  }
  .cursor::after {
    position: absolute;
    top: calc(100% + var(--space-2));
    left: 50%;
    padding: var(--space-1) var(--space-2);
    border-radius: var(--radius);
    background: var(--panel);
    font-size: var(--text-s);
    white-space: nowrap;
    content: 'Arrows move it, further with Shift. Enter clicks.';
    translate: -50%;
  }
</style>
