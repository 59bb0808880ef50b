<script lang="ts">
  import { Video } from '@lucide/svelte';
  import { onMount } from 'svelte';
  import { BENCH_KINDS, BENCH_LABELS } from '../../core/simulate/adjustable.ts';
  import Section from '../components/Section.svelte';
  import Select from '../components/Select.svelte';
  import TextField from '../components/TextField.svelte';
  import { attempt } from '../lib/toasts.svelte.ts';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import type { Source } from './feed.svelte.ts';
  import { listCameras, type CameraList } from './sources.ts';

  interface Props {
    session: OpenSession;
    title: string;
    /** The only source, when the session is one camera of a simulated rig. */
    simulated?: Source;
  }
  const { session, title, simulated }: Props = $props();
  let list = $state.raw<CameraList>({ advice: null, cameras: [] });
  let chosen = $state(0);
  let address = $state('');
  const choices = $derived.by((): { name: string; source: Source }[] => {
    if (simulated) return [{ name: 'Simulated', source: simulated }];
    const benches = BENCH_KINDS.map((camera) => ({
      name: `Simulated ${BENCH_LABELS[camera].toLowerCase()}`,
      source: { kind: 'bench', camera } as const,
    }));
    const real = [...list.cameras, { name: 'Network camera or video…', source: { kind: 'native', address } as const }];
    if (session.state.rigId !== null) return real;
    if (session.state.views.length === 0) return [...real, ...benches];
    const own = benches.filter(({ name }) => name === session.settings.camera);
    return session.state.simulated ? (own.length > 0 ? own : benches) : real;
  });
  const choice = $derived(choices[chosen] ?? choices[0]);
  const typed = $derived(choice.source.kind === 'native' && choice.source.address === address);

  const refresh = (): Promise<void> => attempt(async () => (list = await listCameras()));

  onMount(() => {
    void refresh();
    navigator.mediaDevices.addEventListener('devicechange', refresh);
    return () => navigator.mediaDevices.removeEventListener('devicechange', refresh);
  });
</script>

<Section {title}>
  <Select
    label="Source"
    value={String(choices.indexOf(choice))}
    options={choices.map(({ name }, i) => [String(i), name] as const)}
    onchange={(value) => {
      chosen = Number(value);
      if (list.advice) void refresh();
    }}
  />
  {#if typed && !list.advice}
    <TextField
      label="Address, or the full path of a video"
      value={address}
      placeholder="rtsp://… or http://…"
      maxLength={2000}
      onchange={(text) => (address = text)}
    />
  {:else if typed}
    <p class="note">{list.advice} An MP4 or WebM file can still be added under Views.</p>
  {/if}
  <button
    class="button"
    disabled={typed && (list.advice !== null || address.trim() === '')}
    onclick={() => session.goLive(choice.source)}
  >
    <Video /> Go live
  </button>
</Section>
