<script lang="ts">
  import type { Tone } from '../lib/tones.ts';
  import ToneIcon from './ToneIcon.svelte';

  interface Props {
    tone: Tone;
    label: string;
    stale?: boolean;
  }
  const { tone, label, stale = false }: Props = $props();
</script>

<p class="row"><ToneIcon tone={stale ? 'stale' : tone} />{label}{stale ? ' (stale)' : ''}</p>

<style>
  p {
    font-size: var(--text-l);
    font-weight: 650;
  }
</style>
