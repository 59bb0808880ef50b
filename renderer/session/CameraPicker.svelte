<!-- Chooses a camera from another session, or from a camera file. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import { naming } from '../../core/base/errors.ts';
  import { CAMERA_ACCEPT } from '../../core/base/file-names.ts';
  import type { CalibratedCamera } from '../../core/camera/calibrated-camera.ts';
  import { cameraSchema } from '../../core/io/files/camera-schema.ts';
  import { hintNeededBy, type CameraSet, type ReadHints } from '../../core/io/interchange/format.ts';
  import { readCameras } from '../../core/io/interchange/read.ts';
  import type { SessionSummary } from '../../electron/results/state.ts';
  import Select from '../components/Select.svelte';
  import { api, byId, fetchResult, jsonOf } from '../lib/client.ts';
  import { readChosen } from '../lib/read-chosen.ts';
  import { attempt, toasts } from '../lib/toasts.svelte.ts';
  import UnstatedCamera from './UnstatedCamera.svelte';

  interface Props {
    label: string;
    /** What no choice means. */
    none: string;
    value: { name: string } | null;
    /** This session is not offered. */
    sessionId: number;
    onchange: (value: { name: string; camera: CalibratedCamera } | null) => void;
  }
  const { label, none, value, sessionId, onchange }: Props = $props();
  let others = $state.raw<SessionSummary[]>([]);
  /** The cameras of the last file, if it had several. */
  let siblings = $state.raw<{ name: string; camera: CalibratedCamera }[]>([]);
  /** A file that waits for the user to say what it does not. */
  let waiting = $state.raw<{ bytes: Uint8Array; fileName: string; hints: ReadHints; hint: keyof ReadHints } | null>(
    null,
  );
  let fileInput: HTMLInputElement;
  const options = $derived([
    ['none', none],
    ...(value ? [['own', value.name] as const] : []),
    ...others.map(({ id, settings }) => [String(id), `Session: ${settings.name}`] as const),
    ...siblings.flatMap(({ name }, i) => (name === value?.name ? [] : [[`#${i}`, name] as const])),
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

  function take(name: string, camera: CalibratedCamera): void {
    onchange({ name: name.slice(0, 200), camera: cameraSchema.parse(camera) });
  }

  async function choose(choice: string): Promise<void> {
    waiting = null;
    const sibling = siblings.find((_, i) => choice === `#${i}`);
    if (sibling) take(sibling.name, sibling.camera);
    else if (choice === 'none') onchange(null);
    else if (choice === 'file') fileInput.click();
    else if (choice !== 'own') {
      const { results, settings } = await jsonOf(api.sessions[':id'].$get(byId(Number(choice))));
      take(settings.name, await fetchResult('calibration', results.calibration[0].id));
    }
  }

  function readFile(bytes: Uint8Array, fileName: string, hints: ReadHints = {}): void {
    waiting = null;
    try {
      takeFirst(readCameras(bytes, hints), fileName);
    } catch (thrown) {
      const hint = hintNeededBy(thrown);
      if (!hint) throw thrown;
      waiting = { bytes, fileName, hints, hint };
    }
  }

  function answer({ bytes, fileName, hints }: NonNullable<typeof waiting>, more: ReadHints): void {
    void attempt(async () => naming(fileName, () => readFile(bytes, fileName, { ...hints, ...more })));
  }

  function takeFirst({ cameras, warnings = [] }: CameraSet, fileName: string): void {
    const named = cameras.map((camera, i) => ({
      name: cameras.length > 1 ? `${fileName}: ${camera.name ?? i}` : fileName,
      camera,
    }));
    siblings = named.length > 1 ? named : [];
    take(named[0].name, named[0].camera);
    for (const text of warnings) toasts.show({ text });
    if (named.length > 1)
      toasts.show({ text: `${fileName} holds ${cameras.length} cameras. The others are in the list.` });
  }
</script>

<Select {label} value={value ? 'own' : 'none'} {options} onchange={(choice) => attempt(() => choose(choice))} />
{#if waiting}
  <UnstatedCamera
    fileName={waiting.fileName}
    hint={waiting.hint}
    onanswer={(more) => waiting && answer(waiting, more)}
  />
{/if}
<input
  bind:this={fileInput}
  type="file"
  hidden
  accept={CAMERA_ACCEPT}
  onchange={() => readChosen(fileInput, readFile)}
/>
