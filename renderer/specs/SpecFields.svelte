<!-- All of a spec but its limits. -->
<script lang="ts">
  import type { Spec } from '../../core/assess/conformity/spec.ts';
  import { MODEL_NAMES, modelNamed } from '../../core/camera/models/registry.ts';
  import { FORMATS } from '../../core/io/interchange/registry.ts';
  import type { Settings } from '../../electron/store/settings.ts';
  import MirrorFields from '../align/MirrorFields.svelte';
  import NumberField from '../components/NumberField.svelte';
  import NumberPair from '../components/NumberPair.svelte';
  import Select from '../components/Select.svelte';
  import Card from '../export/Card.svelte';
  import BoardFields from '../setup/BoardFields.svelte';

  interface Props {
    spec: Spec;
    onchange: (changes: Partial<Spec>) => void;
  }
  const { spec, onchange }: Props = $props();
  const MODELS = [
    ['auto', 'Automatic'] as const,
    ...MODEL_NAMES.map((name) => [name, modelNamed(name).label] as const),
  ];
  const EXPORTS = FORMATS.map(({ name, label }) => [name, label] as const).sort((a, b) => a[1].localeCompare(b[1]));
  const board = $derived({
    board: spec.target ?? null,
    squareMm: spec.squareMm ?? null,
    squareHeightMm: spec.squareHeightMm ?? null,
  });

  function changeBoard(changes: Partial<Settings>): void {
    const { board: target, squareMm, squareHeightMm } = { ...board, ...changes };
    onchange({
      target: target ?? undefined,
      squareMm: squareMm ?? undefined,
      squareHeightMm: (squareMm && squareHeightMm) || undefined,
    });
  }
</script>

<Card title="Camera" about="What is left empty is found for each unit.">
  <NumberPair
    labels={['Image width, px', 'Image height, px']}
    value={spec.imageSize ?? null}
    placeholders={['Any', 'Any']}
    wholeRange={[1, 100_000]}
    onchange={(size) => onchange({ imageSize: size ?? undefined })}
  />
  <div class="pair">
    <Select
      label="Model"
      value={spec.model ?? 'auto'}
      options={MODELS}
      onchange={(model) => onchange({ model: model === 'auto' ? undefined : model })}
    />
    {#if spec.job !== 'field'}
      <NumberField
        label="Pixel size, µm"
        value={spec.pixelSizeUm ?? null}
        onchange={(size) => onchange({ pixelSizeUm: size ?? undefined })}
      />
    {/if}
  </div>
  <Select
    label="Save each camera for"
    value={spec.export ?? 'boresight'}
    options={EXPORTS}
    onchange={(format) => onchange({ export: format === 'boresight' ? undefined : format })}
  />
</Card>
{#if spec.job === 'mirror'}
  <Card title="Mirror" about="Its tilt and decentre need the bare lens too, which each unit gives.">
    <MirrorFields mirror={spec.mirror ?? null} onchange={(mirror) => onchange({ mirror: mirror ?? undefined })} />
  </Card>
{/if}
{#if spec.job !== 'field'}
  <Card title="Board" about="The one that every unit is shown.">
    <BoardFields value={board} job={spec.job} onchange={changeBoard} />
  </Card>
{/if}
