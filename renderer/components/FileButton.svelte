<!-- Reads one small file, and names it in any error. -->
<script lang="ts">
  import { FileUp } from '@lucide/svelte';
  import { readChosen } from '../lib/read-chosen.ts';

  interface Props {
    label: string;
    accept: string;
    onread: (bytes: Uint8Array, name: string) => void;
  }

  const { label, accept, onread }: Props = $props();

  let input: HTMLInputElement;
</script>

<button class="button" onclick={() => input.click()}><FileUp /> {label}</button>
<input bind:this={input} type="file" hidden {accept} onchange={() => readChosen(input, onread)} />
