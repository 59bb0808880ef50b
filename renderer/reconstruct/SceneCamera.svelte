<script lang="ts">
  import CameraPicker from '../session/CameraPicker.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
</script>

<CameraPicker
  label="Camera"
  none={session.isCalibrated ? 'This session’s calibration' : 'Not known'}
  value={session.settings.sceneCamera}
  sessionId={session.id}
  onchange={(sceneCamera) => session.update({ sceneCamera })}
/>
