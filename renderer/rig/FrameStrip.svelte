<script lang="ts">
  import { rootMeanSquare } from '../../core/base/math/statistics.ts';
  import { counted } from '../../core/base/text.ts';
  import type { Rig } from '../../core/estimate/rig/result.ts';
  import Strip from '../components/Strip.svelte';
  import { formatPx } from '../lib/format.ts';
  import { attempt, toasts } from '../lib/toasts.svelte.ts';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import type { StepStatus } from '../session/steps.ts';
  import { boardsIn, selectedOf, type Frame } from './frames.ts';

  interface Props {
    session: OpenSession;
    frames: Frame[];
    rig?: Rig;
    newestInSight?: boolean;
  }

  const { session, frames, rig, newestInSight }: Props = $props();

  /** Every camera's picture goes, so that pairing by order still holds. */
  async function removeFrame(): Promise<void> {
    const frame = selectedOf(frames, session);
    if (!frame) return;
    const send = (removed: boolean): Promise<unknown> =>
      Promise.all(
        frame.views.flatMap((view, camera) => (view ? session.cameras[camera].markRemoved(view.id, removed) : [])),
      );
    const index = frames.indexOf(frame);
    await send(true);
    session.selectedFrame = (frames[index + 1] ?? frames[index - 1])?.name ?? null;
    toasts.show({ text: `Removed frame ${frame.name}.`, undo: () => send(false) });
  }

  function describe(frame: Frame): StepStatus {
    const solved = rig?.frames.find(({ name }) => name === frame.name);
    if (solved?.synchronised === false) return { tone: 'fail', text: 'Out of step' };
    const errorsPx = solved?.views.flatMap(({ rms }) => rms ?? []) ?? [];
    if (errorsPx.length > 0)
      return { tone: errorsPx.length > 1 ? 'pass' : 'idle', text: formatPx(rootMeanSquare(errorsPx), 2) };
    const count = boardsIn(frame);
    if (count === 0) return { tone: 'caution', text: 'No board' };
    return { tone: count > 1 ? 'pass' : 'idle', text: counted(count, 'camera') };
  }
</script>

<Strip
  label="Frames"
  items={frames.map((frame) => ({
    key: frame.name,
    name: frame.name,
    view: frame.views.find(Boolean),
    status: describe(frame),
  }))}
  selected={selectedOf(frames, session)?.name}
  onselect={(name) => (session.selectedFrame = name)}
  onremove={() => attempt(removeFrame)}
  {newestInSight}
/>
