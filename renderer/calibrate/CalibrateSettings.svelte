<script lang="ts">
  import { fixableOf } from '../../core/camera/models/registry.ts';
  import NumberField from '../components/NumberField.svelte';
  import Section from '../components/Section.svelte';
  import Select from '../components/Select.svelte';
  import Settled from '../components/Settled.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import { MODEL_OPTIONS } from './model-options.ts';
  import PlainSwitch from './PlainSwitch.svelte';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  const { model, fix, pixelSizeUm, spec } = $derived(session.settings);
  function toggle(name: string): void {
    session.update({ fix: fix.includes(name) ? fix.filter((each) => each !== name) : [...fix, name].sort() });
  }
</script>

<Section title="Settings">
  <Settled by={spec?.model}>
    <Select
      label="Model"
      value={model}
      options={MODEL_OPTIONS}
      onchange={(chosen) => session.update({ model: chosen, fix: [] })}
    />
  </Settled>
  {#if model !== 'auto' && fixableOf(model).length > 0}
    <div class="field" role="group" aria-label="Leave these terms out">
      <span>Leave these terms out</span>
      <div class="row">
        {#each fixableOf(model) as name (name)}
          <button class="button" aria-pressed={fix.includes(name)} onclick={() => toggle(name)}>{name}</button>
        {/each}
      </div>
    </div>
  {/if}
  <Settled by={spec?.pixelSizeUm}>
    <NumberField
      label="Side of a pixel, µm"
      value={pixelSizeUm}
      placeholder="Optional"
      onchange={(value) => session.update({ pixelSizeUm: value })}
    />
  </Settled>
  <PlainSwitch {session} />
</Section>

<style>
  .row {
    flex-wrap: wrap;
    gap: var(--space-1);
  }
</style>
