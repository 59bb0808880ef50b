import type { Attachment } from 'svelte/attachments';

/** Reports each move of a pressed pointer, in screen pixels; the press itself counts as a move of nothing. */
export function dragging(onMove: (dx: number, dy: number, event: PointerEvent) => void): Attachment<Element> {
  return (element) => {
    const stopper = new AbortController();
    let last: PointerEvent | null = null;
    const on = (type: string, listener: (event: PointerEvent) => void): void =>
      element.addEventListener(type, listener as EventListener, { signal: stopper.signal });
    on('pointerdown', (event) => {
      if (event.button !== 0) return;
      element.setPointerCapture(event.pointerId);
      onMove(0, 0, (last = event));
    });
    on('pointermove', (event) => {
      if (last) onMove(event.clientX - last.clientX, event.clientY - last.clientY, (last = event));
    });
    on('lostpointercapture', () => (last = null));
    return () => stopper.abort();
  };
}
