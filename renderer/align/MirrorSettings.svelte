<script lang="ts">
  import { onMount } from 'svelte';
  import { naming } from '../../core/errors.ts';
  import { parseCameraFile } from '../../core/formats/camera-file.ts';
  import { DEFAULT_MIRROR_TOLERANCE } from '../../core/mirror/reading.ts';
  import { mirrorSchema, type Mirror } from '../../core/mirror/shape.ts';
  import type { Camera } from '../../core/models/camera.ts';
  import type { SessionSummary } from '../../electron/lab/state.ts';
  import NumberField from '../components/NumberField.svelte';
  import Section from '../components/Section.svelte';
  import Select from '../components/Select.svelte';
  import { api, byId, jsonOf } from '../lib/client.ts';
  import { attempt } from '../lib/toasts.svelte.ts';
  import type { OpenSession } from '../session/open-session.svelte.ts';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  type Shape = Mirror['shape'] | 'none';
  const SHAPES = [
    ['none', 'None, or not known'],
    ['hyperbolic', 'Hyperbolic'],
    ['parabolic', 'Parabolic'],
    ['elliptic', 'Elliptic, concave'],
    ['spherical', 'Spherical'],
  ] as const;
  const SEMI_AXES = [
    ['a', 'a, along the axis, mm'],
    ['b', 'b, across it, mm'],
  ];
  const SIZES: Record<Shape, string[][]> = {
    none: [],
    hyperbolic: SEMI_AXES,
    elliptic: SEMI_AXES,
    parabolic: [['focalLength', 'Focal length, mm']],
    spherical: [['radius', 'Radius, mm']],
  };
  const { lens, mirror, mirrorTolerance } = $derived(session.settings);
  /** A shape that is still being typed. */
  let draft = $state<Record<string, string | number | undefined> | null>(null);
  const shown = $derived<Record<string, string | number | undefined>>(draft ?? mirror ?? { shape: 'none' });
  const shape = $derived(shown.shape as Shape);
  let others = $state.raw<SessionSummary[]>([]);
  let fileInput: HTMLInputElement;
  const lenses = $derived([
    ['none', 'Not known'],
    ...(lens ? [['own', lens.name] as const] : []),
    ...others.map(({ id, settings }) => [String(id), `Session: ${settings.name}`] as const),
    ['file', 'From a camera file…'],
  ] as const);

  onMount(() => {
    void attempt(async () => {
      const all = await jsonOf(api.sessions.$get());
      others = all.filter(
        ({ id, removed, calibration }) =>
          id !== session.id && !removed && calibration && calibration.trust !== 'undetermined',
      );
    });
  });

  function describeMirror(next: typeof shown): void {
    const parsed = mirrorSchema.safeParse(next);
    draft = parsed.success ? null : next;
    session.update({ mirror: parsed.data ?? null });
  }

  function setLens(name: string, { model, imageSize, parameters }: Camera): void {
    session.update({ lens: { name: name.slice(0, 200), camera: { model, imageSize, parameters } } });
  }

  async function chooseLens(choice: string): Promise<void> {
    if (choice === 'none') session.update({ lens: null });
    else if (choice === 'file') fileInput.click();
    else if (choice !== 'own') {
      const { results, settings } = await jsonOf(api.sessions[':id'].$get(byId(Number(choice))));
      setLens(settings.name, await jsonOf(api.calibrations[':id'].$get(byId(results.calibration[0].id))));
    }
  }

  async function readLens(): Promise<void> {
    const [file] = fileInput.files ?? [];
    fileInput.value = '';
    const bytes = new Uint8Array(await file.arrayBuffer());
    setLens(
      file.name,
      naming(file.name, () => parseCameraFile(bytes)),
    );
  }
</script>

<Section title="Lens and mirror">
  <Select
    label="The bare lens"
    value={lens ? 'own' : 'none'}
    options={lenses}
    onchange={(choice) => attempt(() => chooseLens(choice))}
  />
  <input bind:this={fileInput} type="file" hidden accept=".json,.yaml,.yml" onchange={() => attempt(readLens)} />
  <Select label="Mirror" value={shape} options={SHAPES} onchange={(chosen) => describeMirror({ shape: chosen })} />
  {#if shape === 'none'}
    <p class="note">With both, the mirror’s tilt and decentre are measured in degrees and millimetres.</p>
  {:else}
    <div class="pair">
      {#each [...SIZES[shape], ['distance', 'Lens to vertex, mm']] as [field, label] (field)}
        <NumberField
          {label}
          value={Number(shown[field]) || null}
          placeholder={field === 'distance' && SIZES[shape] === SEMI_AXES ? 'At the focus' : ''}
          onchange={(value) => describeMirror({ ...shown, [field]: value ?? undefined })}
        />
      {/each}
    </div>
    {#if draft}<p class="note">
        Enter each size to measure the mirror’s pose{shape === 'elliptic' ? '; a must exceed b' : ''}.
      </p>{/if}
    <div class="pair">
      {#each [['tiltDeg', 'Tilt tolerance, °'], ['offsetMm', 'Offset tolerance, mm']] as const as [field, label] (field)}
        <NumberField
          {label}
          value={mirrorTolerance[field]}
          onchange={(value) =>
            session.update({
              mirrorTolerance: { ...mirrorTolerance, [field]: value ?? DEFAULT_MIRROR_TOLERANCE[field] },
            })}
        />
      {/each}
    </div>
  {/if}
</Section>
