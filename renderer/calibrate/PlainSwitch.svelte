<script lang="ts">
  import Switch from '../components/Switch.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
</script>

<Switch label="Fit as OpenCV does" checked={session.settings.plain} onchange={(plain) => session.update({ plain })} />
<p class="note">
  It keeps every corner, and takes the board to be flat and exactly printed. Use it only to compare tools.
</p>
