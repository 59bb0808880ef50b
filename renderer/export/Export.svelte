<script lang="ts">
  import { Download } from '@lucide/svelte';
  import { formatSize } from '../../core/base/image/image.ts';
  import { counted } from '../../core/base/text.ts';
  import { modelNamed } from '../../core/camera/models/registry.ts';
  import { TRUST_LABELS } from '../../core/estimate/intrinsics/result.ts';
  import Figures from '../components/Figures.svelte';
  import Notices from '../components/Notices.svelte';
  import Verdict from '../components/Verdict.svelte';
  import { API_URL } from '../lib/client.ts';
  import { formatPx } from '../lib/format.ts';
  import { TRUST_TONES } from '../lib/tones.ts';
  import NextLink from '../session/NextLink.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import Step from '../session/Step.svelte';
  import Card from './Card.svelte';
  import Certificate from './Certificate.svelte';
  import OtherTools from './OtherTools.svelte';

  interface Props {
    session: OpenSession;
  }

  const { session }: Props = $props();

  const { state } = $derived(session);
  const { rig, calibration } = $derived(session.shown);
  const kind = $derived(session.cameras.length > 0 ? 'rig' : 'calibration');
  const noun = $derived(kind === 'rig' ? 'rig' : 'camera');
  const result = $derived(rig ?? calibration);
  const determined = $derived(result !== null && result.data.trust !== 'undetermined');
  const ready = $derived(determined && !result?.stale);
</script>

<Step
  activity={session.firstSolve}
  sentence={ready
    ? `Save the ${noun} file, or its certificate.`
    : `Calibrate ${result ? 'again ' : ''}before you save a ${noun} file.`}
>
  {#snippet actions()}{#if !ready}<NextLink {session} step="calibrate" label="Go to Calibrate" />{/if}{/snippet}

  <div class="cards">
    <div class="stack">
      <Card
        title={kind === 'rig' ? 'Rig file' : 'Camera file'}
        about="The parameters and their errors, as JSON. Every command reads it."
      >
        {#if result}
          <Verdict tone={TRUST_TONES[result.data.trust]} label={TRUST_LABELS[result.data.trust]} stale={result.stale} />
          <Notices items={result.data.warnings} />
          <Figures
            rows={[
              ['Model', calibration && modelNamed(calibration.data.model).label],
              ['Image size', calibration && `${formatSize(calibration.data.imageSize)} px`],
              ['Cameras', rig && String(rig.data.cameras.length)],
              ['RMS', formatPx(result.data.rms)],
            ]}
          />
          <a
            class="button"
            class:primary={ready}
            href={rig
              ? `${API_URL}/conversion/file?kind=rig&id=${result.id}&to=boresight`
              : `${API_URL}/calibrations/${result.id}/camera.json`}
            download
          >
            <Download /> Save {noun} file
          </a>
        {:else}<Verdict tone="idle" label="Needs a calibration" />{/if}
      </Card>
      <Card
        title="For another tool"
        about="Where a format lacks this model, one of its own is refitted over the calibrated field."
      >
        {#if result && determined}
          <OtherTools
            {kind}
            id={result.id}
            names={rig?.data.cameras.map(({ name }) => name) ?? []}
            imageSize={'cameras' in result.data ? result.data.cameras[0].imageSize : result.data.imageSize}
          />
        {:else}<Verdict tone="idle" label="Needs a calibration" />{/if}
      </Card>
    </div>
    <div class="stack">
      <Card title="Certificate" about="The record, the parameters, the alignment before and after, and the plots.">
        <Certificate {session} />
      </Card>
      <Card title="Session file" about="Every photo, setting and result. Drop it on Boresight on another computer.">
        <a class="button" href="{API_URL}/sessions/{session.id}/session.boresight" download>
          <Download /> Save the session
        </a>
      </Card>
      {#if kind === 'calibration'}
        <Card title="Points file" about="The corners of every view, as CSV, for a spreadsheet or the command line.">
          {#if state.usableViews > 0}
            <a class="button" href="{API_URL}/sessions/{session.id}/points.csv" download>
              <Download /> Save the points of {counted(state.usableViews, 'view')}
            </a>
          {:else}<Verdict tone="idle" label="Needs views of a board" />{/if}
        </Card>
      {/if}
    </div>
  </div>
</Step>

<style>
  .cards {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 540px));
    align-items: start;
    justify-content: center;
    gap: var(--space-4);
    padding: var(--space-5);
    overflow-y: auto;
    background: var(--background);
  }

  .stack {
    gap: var(--space-4);
  }
</style>
