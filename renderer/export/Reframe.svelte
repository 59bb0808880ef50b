<!-- The resolution and the region at which the exported camera will run. -->
<script lang="ts">
  import type { ImageSize } from '../../core/base/image/image.ts';
  import type { Reframing } from '../../core/camera/reframe.ts';
  import NumberPair from '../components/NumberPair.svelte';

  interface Props {
    /** As calibrated. */
    imageSize: ImageSize;
    onchange: (reframing: Reframing) => void;
  }

  const { imageSize, onchange }: Props = $props();

  const MAX_SIDE = 999_999;

  let corner = $state<[number, number] | null>(null);
  let cropSize = $state<ImageSize | null>(null);
  let resize = $state<ImageSize | null>(null);

  /** With a size alone the crop is centred, and with a corner alone it runs to the picture's far edges. */
  const [x, y] = $derived(
    corner ?? imageSize.map((side, axis) => Math.max(0, Math.floor((side - (cropSize?.[axis] ?? side)) / 2))),
  );
  const [width, height] = $derived(cropSize ?? [imageSize[0] - x, imageSize[1] - y]);

  $effect(() => {
    onchange({
      crop: (corner ?? cropSize) ? [x, y, width, height] : undefined,
      resize: resize ? [...resize] : undefined,
    });
  });
</script>

<NumberPair
  labels={['Crop to width, px', 'Crop to height, px']}
  value={cropSize}
  placeholders={[width, height]}
  wholeRange={[1, MAX_SIDE]}
  onchange={(size) => (cropSize = size)}
/>
<NumberPair
  labels={['Crop from x, px', 'Crop from y, px']}
  value={corner}
  placeholders={[x, y]}
  wholeRange={[0, MAX_SIDE]}
  onchange={(pixel) => (corner = pixel)}
/>
<NumberPair
  labels={['Then resize to width, px', 'Then resize to height, px']}
  value={resize}
  placeholders={[width, height]}
  wholeRange={[1, MAX_SIDE]}
  onchange={(size) => (resize = size)}
/>
