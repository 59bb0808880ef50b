<!-- Chooses a camera from another session, or from a camera file. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import { naming } from '../../core/errors.ts';
  import { cameraSchema, parseCameraFile, type CameraFile } from '../../core/formats/camera-file.ts';
  import type { SessionSummary } from '../../electron/lab/state.ts';
  import Select from '../components/Select.svelte';
  import { api, byId, jsonOf } from '../lib/client.ts';
  import { attempt } from '../lib/toasts.svelte.ts';

  interface Props {
    label: string;
    /** What no choice means. */
    none: string;
    value: { name: string } | null;
    /** This session is not offered. */
    sessionId: number;
    onchange: (value: { name: string; camera: CameraFile } | null) => void;
  }
  const { label, none, value, sessionId, onchange }: Props = $props();
  let others = $state.raw<SessionSummary[]>([]);
  let fileInput: HTMLInputElement;
  const options = $derived([
    ['none', none],
    ...(value ? [['own', value.name] as const] : []),
    ...others.map(({ id, settings }) => [String(id), `Session: ${settings.name}`] as const),
    ['file', 'From a camera file…'],
  ] as const);

  onMount(() => {
    void attempt(async () => {
      const all = await jsonOf(api.sessions.$get());
      others = all.filter(
        ({ id, removed, calibration }) =>
          id !== sessionId && !removed && calibration && calibration.trust !== 'undetermined',
      );
    });
  });

  function take(name: string, camera: CameraFile): void {
    onchange({ name: name.slice(0, 200), camera: cameraSchema.parse(camera) });
  }

  async function choose(choice: string): Promise<void> {
    if (choice === 'none') onchange(null);
    else if (choice === 'file') fileInput.click();
    else if (choice !== 'own') {
      const { results, settings } = await jsonOf(api.sessions[':id'].$get(byId(Number(choice))));
      take(settings.name, await jsonOf(api.calibrations[':id'].$get(byId(results.calibration[0].id))));
    }
  }

  async function readFile(): Promise<void> {
    const [file] = fileInput.files ?? [];
    fileInput.value = '';
    const bytes = new Uint8Array(await file.arrayBuffer());
    take(
      file.name,
      naming(file.name, () => parseCameraFile(bytes)),
    );
  }
</script>

<Select {label} value={value ? 'own' : 'none'} {options} onchange={(choice) => attempt(() => choose(choice))} />
<input bind:this={fileInput} type="file" hidden accept=".json,.yaml,.yml" onchange={() => attempt(readFile)} />
