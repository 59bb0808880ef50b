<script lang="ts">
  import { twoDigits } from '../../core/base/text.ts';
  import { modelNamed } from '../../core/camera/models/registry.ts';
  import type { Calibration } from '../../core/estimate/intrinsics/result.ts';
  import { formatPx } from '../lib/format.ts';

  interface Props {
    result: Calibration;
  }
  const { result }: Props = $props();
  const weighed = $derived(result.models.some(({ expectedPx }) => expectedPx));
  const bestPx = $derived(Math.min(...result.models.map(({ heldOutRms }) => heldOutRms ?? Infinity)));
  const fullPx = $derived(Math.min(4 * bestPx, Math.max(...result.models.map(({ heldOutRms }) => heldOutRms ?? 0))));
</script>

<div class="models">
  <p class="muted">
    A model is tested on each view in turn, by a calibration made from all the others.
    {#if weighed}
      The expected error covers the whole field, where no board was too. Of the models that are about as good as any,
      the one that other tools expect is chosen.
    {:else}The simplest model within 1% of the best is chosen.{/if}
  </p>
  <table>
    <thead>
      <tr>
        <th>Model</th><th>RMS error</th>{#if weighed}<th>Expected error</th>{/if}<th colspan="2">On views left out</th>
      </tr>
    </thead>
    <tbody>
      {#each result.models as { model, rms, heldOutRms, expectedPx, reason } (model)}
        <tr class:chosen={model === result.model}>
          <td>{modelNamed(model).label}{model === result.model ? ' (chosen)' : ''}</td>
          <td>{formatPx(rms)}</td>
          {#if weighed}<td>{expectedPx ? `${twoDigits(expectedPx)} px` : '–'}</td>{/if}
          <td>{formatPx(heldOutRms)}</td>
          <td class="wide muted">
            {#if reason}{reason}{:else}<div
                style:width="{Math.min(100, (100 * (heldOutRms ?? 0)) / fullPx)}%"
              ></div>{/if}
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  .models {
    padding: var(--space-5);
    overflow-y: auto;
    background: var(--background);
  }
  table {
    margin-top: var(--space-3);
  }
  th,
  td {
    padding: var(--space-3) var(--space-2);
    border-bottom: 1px solid var(--line);
  }
  .wide {
    width: 35%;
  }
  .wide div {
    height: 10px;
    background: var(--line-strong);
  }
  .chosen {
    font-weight: 650;
  }
  .chosen div {
    background: var(--accent);
  }
</style>
