<script lang="ts">
  import { capitalized } from '../../core/base/text.ts';
  import { budgetTable, componentRows, costRows, faultsOf, shapeRows } from '../../core/estimate/alignment/describe.ts';
  import type { StoredMirrorReading } from '../../core/estimate/alignment/mirror-reading.ts';
  import Figures from '../components/Figures.svelte';
  import More from '../components/More.svelte';
  import Notices from '../components/Notices.svelte';
  import Section from '../components/Section.svelte';
  import Verdict from '../components/Verdict.svelte';
  import { VERDICT_TONES } from '../lib/tones.ts';

  interface Props {
    pose: StoredMirrorReading;
    stale: boolean;
  }
  const { pose, stale }: Props = $props();
  const faults = $derived(faultsOf(pose));
  const budget = $derived(budgetTable(pose));
</script>

<Section>
  <Verdict tone={VERDICT_TONES[pose.verdict]} label="Mirror pose: {pose.verdict}" {stale} />
  {#if pose.fits}
    {#each faults.filter(({ tolerance }) => tolerance) as { name, text, tolerance }, i (name)}
      <div>
        <p class="reading" class:first={i === 0}>{text}</p>
        <p class="note">{capitalized(name)}, against {tolerance}</p>
      </div>
    {/each}
    <Figures
      rows={[
        ...componentRows(pose),
        ...faults.flatMap(({ name, text, tolerance }): [string, string][] =>
          tolerance ? [] : [[capitalized(name), text]],
        ),
      ]}
    />
    {#if pose.axisMissMm === null}
      <p class="note">A sphere has no axis, so tilt means nothing.</p>
    {:else if pose.axisMissMm !== undefined}
      <p class="note">The axis miss is how far the mirror’s axis passes from the lens’s centre.</p>
    {/if}
    <Notices items={pose.warnings ?? []} />
  {:else}
    <p class="muted">{pose.instruction}</p>
  {/if}
</Section>
{#if pose.fits && budget}
  <More title="Where the errors come from">
    <table aria-label="Error budget">
      <thead>
        <tr>
          {#each budget.head as title (title)}<th>{title}</th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each budget.rows as [source, ...parts] (source)}
          <tr>
            <th scope="row">{source}</th>{#each parts as part, i (i)}<td>{part}</td>{/each}
          </tr>
        {/each}
      </tbody>
    </table>
    <p class="note">To shrink the largest: {pose.improvement}</p>
  </More>
{/if}
{#if pose.fits && pose.shape}
  <More title="The mirror as fitted"><Figures rows={shapeRows(pose)} /></More>
  <More title="What it costs in the picture">
    <Figures rows={costRows(pose)} />
    <p class="note">A calibration can allow for most of the distortion, but little of the parallax.</p>
  </More>
{/if}

<style>
  .reading {
    font-size: var(--text-xl);
    font-weight: 600;
  }
  .first {
    font-size: calc(1.3 * var(--text-xl));
  }
  table {
    font-size: var(--text-s);
    white-space: nowrap;
  }
  th + th,
  td {
    padding-left: var(--space-2);
    text-align: right;
  }
</style>
