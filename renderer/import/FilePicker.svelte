<!-- A button that asks for files, or for a folder. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { IMPORT_ACCEPT } from '../../core/base/file-names.ts';
  import { attempt } from '../lib/toasts.svelte.ts';
  import { pickChosen, type Picked } from './picking.ts';

  interface Props {
    folder?: boolean;
    /** By default, whatever can be imported. */
    accept?: string;
    single?: boolean;
    primary?: boolean;
    onpick: (picked: Picked) => Promise<void>;
    children: Snippet;
  }
  const IMPORTABLE = `${IMPORT_ACCEPT},video/*`;
  const { folder = false, accept = IMPORTABLE, single = false, primary = false, onpick, children }: Props = $props();
  let input: HTMLInputElement;

  function onchange(): void {
    const files = [...(input.files ?? [])];
    input.value = '';
    if (files.length > 0) void attempt(() => onpick(pickChosen(files)));
  }
</script>

<button class="button" class:primary onclick={() => input.click()}>{@render children()}</button>
<input
  bind:this={input}
  type="file"
  hidden
  multiple={!single}
  webkitdirectory={folder || undefined}
  accept={folder ? undefined : accept}
  {onchange}
/>
