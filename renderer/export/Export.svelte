<script lang="ts">
  import { Download } from '@lucide/svelte';
  import { TRUST_LABELS } from '../../core/calibrate/result.ts';
  import { formatSize } from '../../core/image/image.ts';
  import { modelNamed } from '../../core/models/registry.ts';
  import { counted } from '../../core/text.ts';
  import Parameters from '../calibrate/Parameters.svelte';
  import Figures from '../components/Figures.svelte';
  import Notices from '../components/Notices.svelte';
  import Verdict from '../components/Verdict.svelte';
  import { API_URL } from '../lib/client.ts';
  import { formatPx } from '../lib/format.ts';
  import { TRUST_TONES } from '../lib/tones.ts';
  import NextLink from '../session/NextLink.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import Step from '../session/Step.svelte';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  const { calibration, settings, state } = $derived(session);
  const ready = $derived(calibration !== null && !calibration.stale && calibration.data.trust !== 'undetermined');
</script>

<Step
  sentence={ready ? 'Save the camera file.' : `Calibrate ${calibration ? 'again ' : ''}before you save a camera file.`}
>
  {#snippet actions()}{#if !ready}<NextLink {session} step="calibrate" label="Go to Calibrate" />{/if}{/snippet}
  <div class="cards">
    <section class="stack">
      <h2>Camera file</h2>
      <p class="muted">
        The model, its parameters and their errors, as JSON. Every command that takes a camera reads it.
      </p>
      {#if calibration}
        {@const result = calibration.data}
        <Verdict tone={TRUST_TONES[result.trust]} label={TRUST_LABELS[result.trust]} stale={calibration.stale} />
        <Notices items={result.warnings} />
        <Figures
          rows={[
            ['Camera', settings.camera || null],
            ['Serial number', settings.serial || null],
            ['Model', modelNamed(result.model).label],
            ['Image size', `${formatSize(result.imageSize)} px`],
            ['RMS', formatPx(result.rms)],
          ]}
        />
        <Parameters {result} />
        <a class="button" class:primary={ready} href="{API_URL}/calibrations/{calibration.id}/camera.json" download>
          <Download /> Save camera file
        </a>
      {:else}
        <Verdict tone="idle" label="Needs a calibration" />
      {/if}
    </section>
    <section class="stack">
      <h2>Points file</h2>
      <p class="muted">The corners of every view, as CSV, for a spreadsheet or the command line.</p>
      {#if state.usableViews > 0}
        <a class="button" href="{API_URL}/sessions/{session.id}/points.csv" download>
          <Download /> Save the points of {counted(state.usableViews, 'view')}
        </a>
      {:else}
        <Verdict tone="idle" label="Needs views of a board" />
      {/if}
    </section>
  </div>
</Step>

<style>
  .cards {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 440px));
    align-items: start;
    justify-content: center;
    gap: var(--space-5);
    padding: var(--space-5);
    overflow-y: auto;
    background: var(--background);
  }
  section {
    gap: var(--space-3);
    padding: var(--space-5);
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--panel);
    overflow-wrap: anywhere;
  }
  h2 {
    font-size: var(--text-l);
  }
</style>
