<script lang="ts">
  import { fixableOf } from '../../core/camera/models/registry.ts';
  import NumberField from '../components/NumberField.svelte';
  import Section from '../components/Section.svelte';
  import Select from '../components/Select.svelte';
  import Switch from '../components/Switch.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import { MODEL_OPTIONS } from './model-options.ts';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  const { model, fix, plain, pixelSizeUm } = $derived(session.settings);
  function toggle(name: string): void {
    session.update({ fix: fix.includes(name) ? fix.filter((each) => each !== name) : [...fix, name].sort() });
  }
</script>

<Section title="Settings">
  <Select
    label="Model"
    value={model}
    options={MODEL_OPTIONS}
    onchange={(chosen) => session.update({ model: chosen, fix: [] })}
  />
  {#if model !== 'auto' && fixableOf(model).length > 0}
    <div class="field" role="group" aria-label="Hold at neutral">
      <span>Hold at neutral</span>
      <div class="row">
        {#each fixableOf(model) as name (name)}
          <button class="button" aria-pressed={fix.includes(name)} onclick={() => toggle(name)}>{name}</button>
        {/each}
      </div>
    </div>
  {/if}
  <NumberField
    label="Side of a pixel, µm"
    value={pixelSizeUm}
    placeholder="Optional"
    onchange={(value) => session.update({ pixelSizeUm: value })}
  />
  <Switch
    label="Plain: every point, rigid board"
    checked={plain}
    onchange={(checked) => session.update({ plain: checked })}
  />
</Section>

<style>
  .row {
    flex-wrap: wrap;
    gap: var(--space-1);
  }
</style>
