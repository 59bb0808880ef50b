<!-- Rectifies a whole video, as the preview is set, and offers the result. -->
<script lang="ts">
  import { Download, Film } from '@lucide/svelte';
  import Notices from '../components/Notices.svelte';
  import FilePicker from '../import/FilePicker.svelte';
  import type { Picked } from '../import/picking.ts';
  import { api, byId } from '../lib/client.ts';
  import type { OpenSession } from '../session/open-session.svelte.ts';

  interface Props {
    session: OpenSession;
    calibrationId: number;
  }
  const { session, calibrationId }: Props = $props();
  const routes = api.calibrations[':id'];
  let sending = $state(false);
  const ready = $derived(sending || session.state.jobs.rectification ? null : session.state.rectifiedVideo);

  async function send({ files: [file] }: Picked): Promise<void> {
    sending = true;
    await routes.video
      .$post({ ...byId(calibrationId), query: { name: file.name } }, { init: { body: file } })
      .finally(() => (sending = false));
  }
</script>

<FilePicker accept="video/*,.mkv" single onpick={send}>
  <Film />
  {sending ? 'Reading the video…' : 'Rectify a video'}
</FilePicker>
<Notices items={[session.failure('rectification') ?? []].flat()} />
{#if ready}
  <a class="button primary" href={routes['video.mp4'].$url(byId(calibrationId)).href} title={ready} download>
    <Download /> Save the rectified video
  </a>
{/if}
