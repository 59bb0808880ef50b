<script lang="ts">
  import type { Guidance } from '../../core/assess/guidance/guidance.ts';
  import { ringsPath } from '../../core/base/geometry/paths.ts';
  import { cellSidePx } from '../../core/estimate/field/field.ts';
  import { fieldBands, type FieldMapKind } from './field-bands.ts';

  interface Props {
    guidance: Guidance;
    map: FieldMapKind;
    accuracyPx: number;
    unit: number;
  }
  const { guidance, map, accuracyPx, unit }: Props = $props();
  const { field, cells } = $derived(guidance);
  const side = $derived(cellSidePx(field));
  const bands = $derived(fieldBands(map, guidance, accuracyPx));
  const paths = $derived(
    bands.map((band) =>
      cells
        .flatMap((cell) =>
          bands.find(({ holds }) => holds(cell)) === band
            ? `M${cell[0] - side / 2} ${cell[1] - side / 2}h${side}v${side}h${-side}z`
            : [],
        )
        .join(''),
    ),
  );
</script>

<svg x="-0.5" y="-0.5" width={field.imageSize[0]} height={field.imageSize[1]} data-map={map}>
  {#each bands as { color, opacity }, i (i)}<path d={paths[i]} fill={color} {opacity} />{/each}
  <path
    d={[field.innerRadiusPx, field.outerRadiusPx].map((radius) => ringsPath([field.center], radius)).join('')}
    stroke="white"
    stroke-width={unit}
    stroke-dasharray={5 * unit}
    opacity="0.7"
  />
</svg>
