<script lang="ts">
  import { Download } from '@lucide/svelte';
  import { untrack } from 'svelte';
  import { formatSize, type ImageSize } from '../../core/base/image/image.ts';
  import { twoDigits } from '../../core/base/text.ts';
  import { modelNamed, type ModelName } from '../../core/camera/models/registry.ts';
  import type { Reframing } from '../../core/camera/reframe.ts';
  import { FORMATS, formatNamed, type FormatName } from '../../core/io/interchange/registry.ts';
  import Notices from '../components/Notices.svelte';
  import NumberField from '../components/NumberField.svelte';
  import Select from '../components/Select.svelte';
  import Switch from '../components/Switch.svelte';
  import ToneIcon from '../components/ToneIcon.svelte';
  import { asking } from '../lib/asking.svelte.ts';
  import { api, jsonOf } from '../lib/client.ts';
  import Reframe from './Reframe.svelte';

  interface Props {
    kind: 'calibration' | 'rig';
    id: number;
    /** Of a rig's cameras. */
    names: string[];
    /** Of the first camera. */
    imageSize: ImageSize;
    /** The format that is chosen at first. */
    first?: FormatName;
  }

  const { kind, id, names, imageSize, first = 'opencv' }: Props = $props();

  const OPTIONS = FORMATS.map(({ name, label }) => [name, label] as const).sort((a, b) => a[1].localeCompare(b[1]));

  let to = $state<FormatName>(untrack(() => first));
  let model = $state<ModelName | 'auto'>('auto');
  let maxAngleDeg = $state<number | null>(null);
  let reframes = $state(false);
  let reframing = $state.raw<Reframing>({});

  const models = $derived([
    ['auto', 'The usual one'] as const,
    ...formatNamed(to).forms.map((form) => [form.model, modelNamed(form.model).label] as const),
  ]);
  const { crop, resize }: Reframing = $derived(reframes ? reframing : {});
  const query = $derived({
    kind,
    id: String(id),
    to,
    ...(model !== 'auto' && { model }),
    ...(maxAngleDeg && { maxAngleDeg: String(maxAngleDeg) }),
    ...(crop && { crop: crop.join() }),
    ...(resize && { resize: resize.join() }),
  });
  const converting = asking(() => jsonOf(api.conversion.$get({ query })));
  const { value, failure } = $derived(converting.current);

  function chooseFormat(name: FormatName): void {
    to = name;
    if (!formatNamed(name).forms.some((form) => form.model === model)) model = 'auto';
  }
</script>

<div class="pair">
  <Select label="Format" value={to} options={OPTIONS} onchange={chooseFormat} />
  <Select label="Model to write" value={model} options={models} onchange={(name) => (model = name)} />
</div>
<NumberField
  label="Widest angle to keep, °"
  value={maxAngleDeg}
  placeholder="The whole field"
  wholeRange={[1, 180]}
  onchange={(angle) => (maxAngleDeg = angle)}
/>
<Switch label="For another resolution, binning or crop" checked={reframes} onchange={(on) => (reframes = on)} />
{#if reframes}<Reframe {imageSize} onchange={(chosen) => (reframing = chosen)} />{/if}
{#if value}
  {#each value.cameras as camera (camera.source)}
    <p class="row">
      <ToneIcon tone="pass" />
      {names[camera.source] ? `${names[camera.source]}: ` : ''}{modelNamed(camera.model).label},
      {reframes ? `${formatSize(camera.imageSize)} px,` : ''}
      {camera.refitted
        ? `refitted to within ${twoDigits(camera.maxErrorPx)} px, out to ${Math.round(camera.fieldDeg)}°`
        : 'exact'}
    </p>
  {/each}
  <Notices items={value.warnings} />
  <a class="button" href={api.conversion.file.$url({ query }).href} download>
    <Download /> Save for {formatNamed(to).label}
  </a>
{:else if failure}<Notices items={[failure]} />
{:else}<p class="row"><ToneIcon tone="busy" /> Converting…</p>{/if}
