<script lang="ts">
  import { DEFAULT_ACCURACY_PX, wantedPxOf } from '../../core/assess/guidance/plan.ts';
  import NumberField from '../components/NumberField.svelte';
  import Section from '../components/Section.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  const { fieldRadii } = $derived(session.settings);
  const field = $derived(session.shown.calibration?.data.guidance?.field);
  const found = $derived(field && [Math.round(field.innerRadiusPx), Math.round(field.outerRadiusPx)]);

  /** Typing one radius keeps the other as it is; emptying either returns both to the rims found. */
  function setRadius(index: number, value: number | null): void {
    const [inner, outer] = (fieldRadii ?? found ?? [0, 100_000]).with(index, value ?? 0);
    if (value === null || inner < outer) session.update({ fieldRadii: value === null ? null : [inner, outer] });
  }
</script>

<Section title="Aim">
  <NumberField
    label="Uncertainty wanted, px"
    value={wantedPxOf(session.settings)}
    placeholder="Automatic"
    onchange={(value) => session.update({ accuracyPx: value ?? DEFAULT_ACCURACY_PX, accuracyTyped: value !== null })}
  />
  <div class="pair">
    {#each ['Field from radius, px', 'to radius, px'] as label, i (label)}
      <NumberField
        {label}
        value={fieldRadii?.[i] ?? null}
        placeholder={String(found?.[i] ?? 'Automatic')}
        wholeRange={[0, 100_000]}
        onchange={(value) => setRadius(i, value)}
      />
    {/each}
  </div>
</Section>
