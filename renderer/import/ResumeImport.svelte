<!-- The two ways on from an import that was cut short. A page cannot reopen a file by itself, so it is asked for again. -->
<script lang="ts">
  import { FolderOpen } from '@lucide/svelte';
  import { api, byId } from '../lib/client.ts';
  import { attempt } from '../lib/toasts.svelte.ts';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import FilePicker from './FilePicker.svelte';
  import { importer } from './importer.svelte.ts';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  const isRig = $derived(session.cameras.length > 0);
  const holders = $derived((isRig ? session.cameras : [session]).map(({ state }) => state));

  function giveUp(): Promise<unknown> {
    return Promise.all(holders.map(({ id }) => api.imports[':id'].$delete({ ...byId(id), query: {} })));
  }
</script>

<button class="button" onclick={() => attempt(giveUp)}>Go on without</button>
<FilePicker
  folder={isRig || session.missingFiles.length > 1}
  primary
  onpick={(picked) => importer.resume(holders, picked)}
>
  <FolderOpen /> Resume the import
</FilePicker>
