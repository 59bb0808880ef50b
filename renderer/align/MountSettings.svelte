<!-- The screws that have been taught, and the mounts of earlier units. -->
<script lang="ts">
  import { Download } from '@lucide/svelte';
  import { onMount, type Snippet } from 'svelte';
  import { counted } from '../../core/base/text.ts';
  import { effectsOf, screwLabel } from '../../core/estimate/alignment/mount.ts';
  import { parseMountFile } from '../../core/io/files/mount-file.ts';
  import type { SessionSummary } from '../../electron/results/state.ts';
  import Figures from '../components/Figures.svelte';
  import Section from '../components/Section.svelte';
  import Select from '../components/Select.svelte';
  import { api, API_URL, jsonOf } from '../lib/client.ts';
  import { readChosen } from '../lib/read-chosen.ts';
  import { attempt, toasts } from '../lib/toasts.svelte.ts';
  import type { OpenSession } from '../session/open-session.svelte.ts';

  interface Props {
    session: OpenSession;
    children?: Snippet;
  }
  const { session, children }: Props = $props();
  const { mount } = $derived(session.settings);
  let others = $state.raw<SessionSummary[]>([]);
  let fileInput: HTMLInputElement;
  const options = $derived([
    ['none', 'Not taught'],
    ...(mount ? [['own', counted(mount.screws.length, 'screw')] as const] : []),
    ...others.map(({ id, settings }) => [String(id), `As in ${settings.name}`] as const),
    ['file', 'From a mount file…'],
  ] as const);

  onMount(() => {
    void attempt(async () => {
      const all = await jsonOf(api.sessions.$get());
      others = all.filter(({ id, removed, settings }) => id !== session.id && !removed && settings.mount);
    });
  });

  function replace(next: typeof mount): void {
    const [owner, previous] = [session, mount];
    owner.update({ mount: next });
    const undo = (): Promise<void> => Promise.resolve(owner.update({ mount: previous }));
    if (previous) toasts.show({ text: 'The mount was changed.', undo });
  }

  function choose(choice: string): void {
    if (choice === 'file') fileInput.click();
    else if (choice !== 'own') replace(others.find(({ id }) => String(id) === choice)?.settings.mount ?? null);
  }
</script>

<Section title="The mount">
  <Select label="Screws" value={mount ? 'own' : 'none'} {options} onchange={choose} />
  <input
    bind:this={fileInput}
    type="file"
    hidden
    accept=".json"
    onchange={() => readChosen(fileInput, (bytes) => replace(parseMountFile(bytes)))}
  />
  {#if mount}
    <Figures rows={mount.screws.map((screw) => [screwLabel(screw.name), `${effectsOf(screw)} a turn`])} />
  {:else}
    <p class="note">Teach each screw once in the live gauge, and the instructions become turns.</p>
  {/if}
  {@render children?.()}
  {#if mount}
    <a class="button" href="{API_URL}/sessions/{session.id}/mount.json" download><Download /> Save the mount</a>
  {/if}
</Section>
