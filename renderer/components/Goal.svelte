<!-- A figure to reach, in type that reads from two metres. -->
<script lang="ts">
  import ToneIcon from './ToneIcon.svelte';

  interface Props {
    label: string;
    met: boolean | undefined;
    value: string | number;
    aim: string | number;
  }
  const { label, met, value, aim }: Props = $props();
</script>

<p class="row">
  <ToneIcon tone={met ? 'pass' : 'idle'} /><span>{label} <span class="note">aim {aim}</span></span><strong>
    {value}
  </strong>
</p>

<style>
  p > span {
    display: grid;
    flex: 1;
    line-height: 1.2;
  }
  strong {
    font-size: var(--text-xl);
    font-variant-numeric: tabular-nums;
    line-height: 1.1;
    white-space: nowrap;
  }
</style>
