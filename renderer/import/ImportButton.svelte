<script lang="ts">
  import { FolderOpen, FolderTree, ImagePlus } from '@lucide/svelte';
  import FilePicker from './FilePicker.svelte';
  import { importer } from './importer.svelte.ts';

  interface Props {
    /** Null starts a new session. */
    sessionId: number | null;
    folder?: boolean;
    primary?: boolean;
    /** Starts a rig, from a folder that holds one folder for each camera. */
    rig?: boolean;
  }
  const { sessionId, folder = false, primary = false, rig = false }: Props = $props();
</script>

<FilePicker
  folder={folder || rig}
  {primary}
  onpick={(picked) => (rig ? importer.addToRig(null, picked) : importer.add(sessionId, picked))}
>
  {#if rig}<FolderTree /> Add a rig’s folders{:else if folder}<FolderOpen /> Add a folder{:else}<ImagePlus /> Add files{/if}
</FilePicker>
