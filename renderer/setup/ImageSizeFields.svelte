<script lang="ts">
  import NumberPair from '../components/NumberPair.svelte';
  import Section from '../components/Section.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  const hasPointsFile = $derived(session.views.some(({ photoSize, pixels }) => !photoSize && pixels.length > 0));
</script>

{#if hasPointsFile}
  <Section title="Image size for the points file">
    <NumberPair
      labels={['Width, px', 'Height, px']}
      value={session.settings.imageSize}
      wholeRange={[1, 100_000]}
      onchange={(imageSize) => session.update({ imageSize })}
    />
  </Section>
{/if}
