<script lang="ts">
  import { FolderOpen, FolderTree, ImagePlus } from '@lucide/svelte';
  import { PHOTO_ACCEPT } from '../../core/formats/file-names.ts';
  import { folderOf, importer } from '../lib/importer.svelte.ts';
  import { attempt } from '../lib/toasts.svelte.ts';

  interface Props {
    /** Null starts a new session. */
    sessionId: number | null;
    folder?: boolean;
    primary?: boolean;
    /** Starts a rig, from a folder that holds one folder for each camera. */
    rig?: boolean;
  }
  const { sessionId, folder = false, primary = false, rig = false }: Props = $props();
  let input: HTMLInputElement;

  function onchange(): void {
    const files = [...(input.files ?? [])];
    input.value = '';
    if (files.length === 0) return;
    const paths = files.map(({ webkitRelativePath }) => webkitRelativePath);
    const picked = { files, folders: paths.map(folderOf), folderName: paths[0].split('/')[0] };
    void attempt(() => (rig ? importer.addToRig(null, picked) : importer.add(sessionId, picked)));
  }
</script>

<button class="button" class:primary onclick={() => input.click()}>
  {#if rig}<FolderTree /> Add a rig’s folders{:else if folder}<FolderOpen /> Add a folder{:else}<ImagePlus /> Add files{/if}
</button>
<input
  bind:this={input}
  type="file"
  hidden
  multiple
  webkitdirectory={folder || rig || undefined}
  accept={folder || rig ? undefined : `${PHOTO_ACCEPT},video/*,.mkv,.csv,.tsv,.txt,.vnl,.xml,.yml,.yaml,.boresight`}
  {onchange}
/>
