<!-- What ties a rig's cameras together: which pictures are of one moment, and whether they show one board. -->
<script lang="ts">
  import Select from '../components/Select.svelte';
  import Switch from '../components/Switch.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';

  interface Props {
    session: OpenSession;
  }

  const { session }: Props = $props();

  const PAIRING_OPTIONS = [
    ['auto', 'Automatically'],
    ['name', 'By name'],
    ['time', 'By the nearest time in the name'],
    ['order', 'In order'],
  ] as const;
</script>

<Select
  label="Pair pictures"
  value={session.settings.pairing}
  options={PAIRING_OPTIONS}
  onchange={(pairing) => session.update({ pairing })}
/>
<Switch
  label="Each camera has its own board"
  checked={session.settings.separateBoards}
  onchange={(separateBoards) => session.update({ separateBoards })}
/>
{#if session.settings.separateBoards}
  <p class="note">Fix a board before each camera. Move the rig between frames, and turn it about all three axes.</p>
{/if}
