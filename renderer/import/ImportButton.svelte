<script lang="ts">
  import { FolderOpen, ImagePlus } from '@lucide/svelte';
  import FilePicker from './FilePicker.svelte';
  import { importer } from './importer.svelte.ts';

  interface Props {
    /** Null starts a new session. */
    sessionId: number | null;
    folder?: boolean;
    primary?: boolean;
  }
  const { sessionId, folder = false, primary = false }: Props = $props();
</script>

<FilePicker {folder} {primary} onpick={(picked) => importer.add(sessionId, picked)}>
  {#if folder}<FolderOpen /> Add a folder{:else}<ImagePlus /> Add files{/if}
</FilePicker>
