<!-- Describes a coded target. A description that no board can have stays here, with the reason, and is not saved. -->
<script lang="ts">
  import {
    CODED_SIDE_RANGES,
    countsOf,
    DEFAULT_SPACING,
    faultOf,
    withCounts,
    type CodedTarget,
  } from '../../core/targets/coded.ts';
  import { DICTIONARY_NAMES } from '../../core/targets/dictionaries.ts';
  import Notices from '../components/Notices.svelte';
  import NumberField from '../components/NumberField.svelte';
  import NumberPair from '../components/NumberPair.svelte';
  import Select from '../components/Select.svelte';

  interface Props {
    target: CodedTarget;
    squareMm: number | null;
    onchange: (changes: { board?: CodedTarget; squareMm?: number | null }) => void;
  }
  const { target, squareMm, onchange }: Props = $props();
  let refused = $state.raw<CodedTarget | null>(null);
  const shown = $derived(refused ?? target);
  const noun = $derived(shown.kind === 'charuco' ? 'Squares' : 'Tags');

  function change(board: CodedTarget): void {
    refused = faultOf(board) ? board : null;
    if (!refused) onchange({ board });
  }
</script>

<NumberPair
  labels={[`${noun} across`, `${noun} down`]}
  value={countsOf(shown)}
  placeholders={countsOf(shown)}
  wholeRange={CODED_SIDE_RANGES[shown.kind]}
  onchange={(counts) => counts && change(withCounts(shown, counts))}
/>
{#if shown.kind === 'charuco'}
  <Select
    label="Dictionary"
    value={shown.dictionary}
    options={DICTIONARY_NAMES.map((name) => [name, name])}
    onchange={(dictionary) => change({ ...shown, dictionary })}
  />
{/if}
<div class="pair">
  <NumberField
    label={shown.kind === 'charuco' ? 'Square, mm' : 'Tag, mm'}
    value={squareMm}
    placeholder="Optional"
    onchange={(squareMm) => onchange({ squareMm })}
  />
  {#if shown.kind === 'charuco'}
    <NumberField
      label="Marker, mm"
      value={shown.markerMm}
      placeholder="Optional"
      onchange={(markerMm) => change({ ...shown, markerMm })}
    />
  {:else}
    <NumberField
      label="Spacing, gap ÷ tag"
      value={shown.spacing}
      onchange={(spacing) => change({ ...shown, spacing: spacing ?? DEFAULT_SPACING })}
    />
  {/if}
</div>
<Notices items={refused ? [`${faultOf(refused)}. This is not saved.`] : []} />
