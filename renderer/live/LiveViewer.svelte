<!-- The live picture with its corners or followed points, or what has gone wrong with it. -->
<script lang="ts">
  import { Unplug, Video } from '@lucide/svelte';
  import type { Snippet } from 'svelte';
  import { dotsPath, pairsOf } from '../../core/base/geometry/paths.ts';
  import Corners from '../components/Corners.svelte';
  import Empty from '../components/Empty.svelte';
  import SimulatedTag from '../components/SimulatedTag.svelte';
  import Viewer from '../components/Viewer.svelte';
  import { putImage } from '../lib/canvas.ts';
  import type { LiveFeed } from './feed.svelte.ts';

  interface Props {
    feed: LiveFeed;
    under?: Snippet<[number]>;
    keys?: Snippet;
  }
  const { feed, under, keys }: Props = $props();
  const { frame, trouble, bench } = $derived(feed);
  const followed = $derived((frame?.sweep ?? frame?.rail)?.pixels);
</script>

{#if trouble}
  <Empty
    icon={Unplug}
    text={trouble.ended
      ? 'Every view so far is saved.'
      : 'Every view so far is saved. Boresight keeps trying to reconnect.'}
  >
    <button class="button" onclick={() => feed.reconnect()}>{trouble.ended ? 'Play it again' : 'Reconnect now'}</button>
  </Empty>
{:else if frame}
  <Viewer
    size={[frame.width, frame.height]}
    label="The live picture"
    ondrag={bench && !frame.sweep && !frame.rail ? (pixel) => bench.hold({ pixel }) : undefined}
  >
    {#snippet picture(shownPx)}<canvas
        {@attach () => void feed.showAt(shownPx)}
        {@attach (canvas) => void (frame && putImage(canvas, frame.image))}
      ></canvas>{/snippet}
    {#snippet marks(unit)}
      {@render under?.(unit)}
      {#if followed}<path
          d={dotsPath(pairsOf(followed))}
          stroke="var(--mark)"
          stroke-width={5 * unit}
          stroke-linecap="round"
        />{/if}
      <Corners pixels={frame.corners.pixels} lattice={frame.corners.lattice} {unit} />
    {/snippet}
    {#snippet legend()}{#if bench || feed.source.kind === 'rig'}<SimulatedTag />{:else}<span class="clipped">
          {frame.label}
        </span>{/if}{@render keys?.()}{/snippet}
  </Viewer>
{:else}
  <Empty icon={Video} text="Opening the camera…" />
{/if}
