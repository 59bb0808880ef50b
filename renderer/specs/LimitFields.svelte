<!-- A row for each quantity of a job. One that is left empty is not judged. -->
<script lang="ts">
  import { QUANTITIES, quantitiesOf, type QuantityName } from '../../core/assess/conformity/quantities.ts';
  import type { Limit, Spec } from '../../core/assess/conformity/spec.ts';
  import NumberField from '../components/NumberField.svelte';
  import Select from '../components/Select.svelte';

  interface Props {
    spec: Spec;
    onchange: (limits: Spec['limits']) => void;
  }
  const { spec, onchange }: Props = $props();
  const SIDES = [
    ['min', 'At least'],
    ['max', 'At most'],
  ] as const;
  const UNITS = [
    ['px', 'px'],
    ['percent', '% of the diagonal'],
  ] as const;
  /** A unit may be chosen before there is a limit to hold it. */
  const chosenUnits = $state<Partial<Record<QuantityName, boolean>>>({});
  const isRelative = (name: QuantityName): boolean =>
    spec.limits[name] ? Boolean(spec.limits[name].percentOfDiagonal) : Boolean(chosenUnits[name]);
  const scaled = (value: number, factor: number): number => Number((value * factor).toPrecision(12));

  function change(name: QuantityName, changes: Limit): void {
    const { min, max, percentOfDiagonal } = { ...spec.limits[name], percentOfDiagonal: isRelative(name), ...changes };
    chosenUnits[name] = percentOfDiagonal;
    const limit =
      (min ?? max) === undefined ? undefined : { min, max, percentOfDiagonal: percentOfDiagonal || undefined };
    onchange(Object.fromEntries(Object.entries({ ...spec.limits, [name]: limit }).filter(([, each]) => each)));
  }
</script>

{#each quantitiesOf(spec.job) as name (name)}
  {@const { label, help, unit, sides, shownScale = 1, scalesWithImage } = QUANTITIES[name]}
  <div class="limit" role="group" aria-label={label}>
    <div>
      <strong>{label}</strong>
      <p class="note">{help}</p>
    </div>
    {#each SIDES as [side, words] (side)}
      {@const bound = spec.limits[name]?.[side]}
      {#if sides.includes(side)}
        <NumberField
          label={scalesWithImage || !unit ? words : `${words}, ${unit.trim()}`}
          value={bound === undefined ? null : scaled(bound, shownScale)}
          onchange={(typed) => change(name, { [side]: typed === null ? undefined : scaled(typed, 1 / shownScale) })}
        />
      {:else if scalesWithImage}
        <Select
          label="In"
          value={isRelative(name) ? 'percent' : 'px'}
          options={UNITS}
          onchange={(choice) => change(name, { percentOfDiagonal: choice === 'percent' })}
        />
      {:else}<span></span>{/if}
    {/each}
  </div>
{/each}

<style>
  .limit {
    display: grid;
    grid-template-columns: minmax(0, 1fr) 160px 110px;
    align-items: center;
    gap: var(--space-3);
    padding-top: var(--space-2);
    border-top: 1px solid var(--line);
  }
</style>
