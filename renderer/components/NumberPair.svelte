<!-- Two numbers that mean something only together, such as a size. -->
<script lang="ts">
  import NumberField from './NumberField.svelte';

  interface Props {
    labels: [string, string];
    value: [number, number] | null;
    placeholders?: (string | number)[];
    wholeRange?: [number, number];
    signed?: boolean;
    onchange: (value: [number, number] | null) => void;
  }
  const { labels, value, placeholders = [], wholeRange, signed, onchange }: Props = $props();
  let half = $state<(number | null)[] | null>(null);
  const shown = $derived(half ?? value ?? [null, null]);

  function change(index: number, number: number | null): void {
    const [first, second] = shown.with(index, number);
    const whole = first !== null && second !== null;
    half = whole ? null : [first, second];
    onchange(whole ? [first, second] : null);
  }
</script>

<div class="pair">
  {#each labels as label, i (label)}
    <NumberField
      {label}
      value={shown[i]}
      placeholder={String(placeholders[i] ?? '')}
      {wholeRange}
      {signed}
      onchange={(number) => change(i, number)}
    />
  {/each}
</div>
