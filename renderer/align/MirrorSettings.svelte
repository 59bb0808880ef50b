<script lang="ts">
  import { DEFAULT_MIRROR_TOLERANCE } from '../../core/estimate/alignment/result.ts';
  import NumberField from '../components/NumberField.svelte';
  import Section from '../components/Section.svelte';
  import Settled from '../components/Settled.svelte';
  import CameraPicker from '../session/CameraPicker.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import MirrorFields from './MirrorFields.svelte';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  const { lens, mirror, mirrorTolerance, spec } = $derived(session.settings);
</script>

<Section title="Lens and mirror">
  <CameraPicker
    label="The bare lens"
    none="Not known"
    value={lens}
    sessionId={session.id}
    onchange={(chosen) => session.update({ lens: chosen })}
  />
  <Settled by={spec?.mirror}><MirrorFields {mirror} onchange={(typed) => session.update({ mirror: typed })} /></Settled>
  {#if mirror}
    <Settled by={spec?.limits.tiltDeg ?? spec?.limits.decenterMm ?? spec?.limits.axisMissMm}>
      <div class="pair">
        {#each [['tiltDeg', 'Tilt tolerance, °'], ['offsetMm', 'Decentre tolerance, mm']] as const as [field, label] (field)}
          <NumberField
            {label}
            value={mirrorTolerance[field]}
            onchange={(value) =>
              session.update({
                mirrorTolerance: { ...mirrorTolerance, [field]: value ?? DEFAULT_MIRROR_TOLERANCE[field] },
              })}
          />
        {/each}
        <NumberField
          label="Miss tolerance, mm"
          value={mirrorTolerance.axisMissMm ?? null}
          placeholder="From those two"
          onchange={(value) =>
            session.update({ mirrorTolerance: { ...mirrorTolerance, axisMissMm: value ?? undefined } })}
        />
      </div>
    </Settled>
  {/if}
</Section>
