<!-- A point over a picture that is moved by dragging or by the arrow keys. -->
<script lang="ts">
  import { dragging } from '../lib/dragging.ts';

  interface Props {
    label: string;
    /** In screen pixels, like the moves. */
    x: number;
    y: number;
    onmove: (dx: number, dy: number) => void;
  }
  const { label, x, y, onmove }: Props = $props();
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
  aria-label={label}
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
</style>
