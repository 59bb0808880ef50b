<script lang="ts">
  import { MAX_BOARD_SIDE, MIN_BOARD_SIDE } from '../../core/targets/checkerboard.ts';
  import { isCoded } from '../../core/targets/coded.ts';
  import Notices from '../components/Notices.svelte';
  import NumberField from '../components/NumberField.svelte';
  import NumberPair from '../components/NumberPair.svelte';
  import Section from '../components/Section.svelte';
  import TextField from '../components/TextField.svelte';
  import NextLink from '../session/NextLink.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import Step from '../session/Step.svelte';
  import BoardDrawing from './BoardDrawing.svelte';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  const { settings, state } = $derived(session);
  const size = $derived(isCoded(settings.board) ? null : settings.board);
  const caption = $derived.by(() => {
    if (settings.board) return 'Check that this matches your board. The dots are what you count.';
    return state.board ? 'This size was found in the photos.' : 'An example. The dots are what you count.';
  });
  const hasPointsFile = $derived(session.views.some(({ photoSize, pixels }) => !photoSize && pixels.length > 0));
</script>

<Step
  sentence="Count your board’s inner corners, where four squares meet."
  detail="Or leave the size empty, and it is found from the views."
>
  {#snippet actions()}<NextLink {session} step="capture" label="Capture views" />{/snippet}
  <BoardDrawing size={size ?? state.board ?? [9, 6]} squareMm={settings.squareMm} {caption} />
  {#snippet side()}
    <Section title="Board">
      <NumberPair
        labels={['Corners across', 'Corners down']}
        value={size}
        placeholders={state.board ?? ['Automatic', 'Automatic']}
        wholeRange={[MIN_BOARD_SIDE, MAX_BOARD_SIDE]}
        onchange={(board) => session.update({ board })}
      />
      <NumberField
        label="Side of a square, mm"
        value={settings.squareMm}
        placeholder="Optional"
        onchange={(squareMm) => session.update({ squareMm })}
      />
      <p class="note">The side sets the unit of the board’s distance. The calibration does not depend on it.</p>
      <Notices items={state.warnings} />
    </Section>
    {#if hasPointsFile}
      <Section title="Image size for the points file">
        <NumberPair
          labels={['Width, px', 'Height, px']}
          value={settings.imageSize}
          wholeRange={[1, 100_000]}
          onchange={(imageSize) => session.update({ imageSize })}
        />
      </Section>
    {/if}
    <Section title="Record">
      <TextField label="Session name" value={settings.name} onchange={(name) => session.update({ name })} />
      <TextField
        label="Camera"
        value={settings.camera}
        placeholder="Make and lens"
        onchange={(camera) => session.update({ camera })}
      />
      <TextField label="Serial number" value={settings.serial} onchange={(serial) => session.update({ serial })} />
    </Section>
  {/snippet}
</Step>
