<script lang="ts">
  import { FolderOpen, ImagePlus } from '@lucide/svelte';
  import { PHOTO_ACCEPT } from '../../core/formats/file-names.ts';
  import { importer } from '../lib/importer.svelte.ts';
  import { attempt } from '../lib/toasts.svelte.ts';

  interface Props {
    /** Null starts a new session. */
    sessionId: number | null;
    folder?: boolean;
    primary?: boolean;
  }
  const { sessionId, folder = false, primary = false }: Props = $props();
  let input: HTMLInputElement;

  function onchange(): void {
    const files = [...(input.files ?? [])];
    input.value = '';
    if (files.length > 0)
      void attempt(() => importer.add(sessionId, { files, folderName: files[0].webkitRelativePath.split('/')[0] }));
  }
</script>

<button class="button" class:primary onclick={() => input.click()}>
  {#if folder}<FolderOpen /> Add a folder{:else}<ImagePlus /> Add files{/if}
</button>
<input
  bind:this={input}
  type="file"
  hidden
  multiple
  webkitdirectory={folder || undefined}
  accept={folder ? undefined : `${PHOTO_ACCEPT},video/*,.mkv,.csv,.tsv,.txt`}
  {onchange}
/>
