<!-- Asks for what a camera file leaves out: its image size, or which model its four coefficients belong to. -->
<script lang="ts">
  import type { ImageSize } from '../../core/base/image/image.ts';
  import type { ReadHints } from '../../core/io/interchange/format.ts';
  import Notices from '../components/Notices.svelte';
  import NumberPair from '../components/NumberPair.svelte';

  interface Props {
    fileName: string;
    hint: keyof ReadHints;
    onanswer: (hints: ReadHints) => void;
  }
  const { fileName, hint, onanswer }: Props = $props();
  let imageSize = $state.raw<ImageSize | null>(null);
</script>

{#if hint === 'imageSize'}
  <Notices items={[`${fileName} does not give the image size. Enter the size that the camera was calibrated at.`]} />
  <NumberPair
    labels={['Calibrated width, px', 'Calibrated height, px']}
    value={imageSize}
    wholeRange={[1, 999_999]}
    onchange={(size) => (imageSize = size)}
  />
  <button class="button" disabled={!imageSize} onclick={() => imageSize && onanswer({ imageSize })}>
    Use this size
  </button>
{:else}
  <Notices
    items={[`${fileName} has four distortion coefficients, and does not say which model it was calibrated with.`]}
  />
  <div class="pair">
    <button class="button" onclick={() => onanswer({ model: 'kannala-brandt' })}>Fisheye</button>
    <button class="button" onclick={() => onanswer({ model: 'pinhole' })}>Pinhole</button>
  </div>
{/if}
