<script lang="ts">
  import type { ImageSize } from '../../core/base/image/image.ts';
  import { typedCamera, TYPED_CAMERA_WARNING, type TypedLens } from '../../core/camera/typed-camera.ts';
  import NumberField from '../components/NumberField.svelte';
  import { showFailure } from '../lib/toasts.svelte.ts';
  import type { OpenSession } from '../session/open-session.svelte.ts';

  interface Props {
    session: OpenSession;
    imageSize: ImageSize;
  }
  const { session, imageSize }: Props = $props();
  let lens = $state<TypedLens | null>(null);
  const exifPx = $derived(session.shown.selfcal?.data.exif?.focalPx);

  function use(typed: TypedLens): void {
    try {
      const name = 'focalPx' in typed ? `Typed: ${typed.focalPx} px` : `Typed: ${typed.fovDeg}° across`;
      session.update({ sceneCamera: { name, camera: typedCamera(imageSize, typed) } });
      void session.start('reconstruction');
    } catch (thrown) {
      showFailure(thrown);
    }
  }
</script>

<div class="pair">
  <NumberField
    label="Focal length, px"
    value={lens && 'focalPx' in lens ? lens.focalPx : null}
    placeholder={exifPx ? `${Math.round(exifPx)} by EXIF` : ''}
    onchange={(focalPx) => (lens = focalPx ? { focalPx } : null)}
  />
  <NumberField
    label="Or field across, °"
    value={lens && 'fovDeg' in lens ? lens.fovDeg : null}
    onchange={(fovDeg) => (lens = fovDeg ? { fovDeg } : null)}
  />
</div>
<button
  class="button"
  class:primary={lens && !session.settings.sceneCamera}
  disabled={!lens}
  onclick={() => lens && use(lens)}
>
  Reconstruct with this lens
</button>
<p class="note">{TYPED_CAMERA_WARNING}</p>
