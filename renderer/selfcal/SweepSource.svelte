<script lang="ts">
  import Section from '../components/Section.svelte';
  import SourcePicker from '../live/SourcePicker.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';

  interface Props {
    session: OpenSession;
    onlive: (purpose: 'sweep' | 'rail') => void;
  }
  const { session, onlive }: Props = $props();
</script>

{#if session.feed}
  <Section title="Live">
    <button class="button" onclick={() => onlive('sweep')}>Start a sweep</button>
    <button class="button" onclick={() => onlive('rail')}>Find the no-parallax point</button>
    <button class="button" onclick={() => session.stopLive()}>Stop the camera</button>
  </Section>
{:else}
  <SourcePicker {session} title="Live sweep and rail gauge" />
{/if}
