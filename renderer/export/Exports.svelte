<!-- All that can be saved of a session. -->
<script lang="ts">
  import { Download } from '@lucide/svelte';
  import { counted } from '../../core/base/text.ts';
  import { FORMAT_NAMES } from '../../core/io/interchange/registry.ts';
  import Notices from '../components/Notices.svelte';
  import Verdict from '../components/Verdict.svelte';
  import { API_URL } from '../lib/client.ts';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import Card from './Card.svelte';
  import Certificate from './Certificate.svelte';
  import OtherTools from './OtherTools.svelte';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  const { state, shown } = $derived(session);
  const kind = $derived(session.job === 'rig' ? 'rig' : 'calibration');
  const noun = $derived(kind === 'rig' ? 'rig' : 'camera');
  const result = $derived(shown[kind]?.data.trust === 'undetermined' ? null : shown[kind]);
</script>

<div class="cards">
  <div class="stack">
    <Card title="Certificate" about="The verdict, the values and their limits, the plots, and a line to sign.">
      <Certificate {session} />
    </Card>
    <Card
      title={kind === 'rig' ? 'Rig file' : 'Camera file'}
      about="The parameters and their errors, as JSON. Every command reads it."
    >
      {#if result}
        <Notices items={result.stale ? ['It is stale: the views or the settings have changed since.'] : []} />
        <a
          class="button"
          href={kind === 'rig'
            ? `${API_URL}/conversion/file?kind=rig&id=${result.id}&to=boresight`
            : `${API_URL}/calibrations/${result.id}/camera.json`}
          download
        >
          <Download /> Save {noun} file
        </a>
      {:else}<Verdict tone="idle" label="Needs a calibration" />{/if}
    </Card>
    <Card title="Session file" about="Every photo, setting and result. Drop it on Boresight on another computer.">
      <a class="button" href="{API_URL}/sessions/{session.id}/session.boresight" download>
        <Download /> Save the session
      </a>
    </Card>
  </div>
  <div class="stack">
    <Card title="For another tool" about="Where a format lacks this model, one of its own is fitted to match.">
      {#if result}
        {#key session.spec.export}
          <OtherTools
            {kind}
            id={result.id}
            names={'cameras' in result.data ? result.data.cameras.map(({ name }) => name) : []}
            imageSize={'cameras' in result.data ? result.data.cameras[0].imageSize : result.data.imageSize}
            first={FORMAT_NAMES.find((name) => name === session.spec.export)}
          />
        {/key}
      {:else}<Verdict tone="idle" label="Needs a calibration" />{/if}
    </Card>
    {#if kind === 'calibration' && state.usableViews > 0}
      <Card title="Points file" about="The corners of every view, as CSV, for a spreadsheet or the command line.">
        <a class="button" href="{API_URL}/sessions/{session.id}/points.csv" download>
          <Download /> Save the points of {counted(state.usableViews, 'view')}
        </a>
      </Card>
    {/if}
  </div>
</div>

<style>
  .cards {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(340px, 1fr));
    align-items: start;
    gap: var(--space-4);
  }
  .stack {
    gap: var(--space-4);
  }
</style>
