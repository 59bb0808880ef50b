<script lang="ts">
  import Figures from '../components/Figures.svelte';
  import Section from '../components/Section.svelte';
  import { formatAlignment, formatDate, formatFigure } from '../lib/format.ts';
  import type { OpenSession } from '../session/open-session.svelte.ts';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  const { adjustments } = $derived(session.settings);
  const last = $derived(adjustments.at(-1));
  const checks = $derived(
    [false, true].map(
      (after) =>
        session.state.results.alignment.find(({ createdAt }) => createdAt > (last?.at ?? '') === after)?.headline,
    ),
  );
  const ROWS = [
    ['P', 'P'],
    ['offsetPx', 'Centre, px'],
    ['tiltDeg', 'Tilt, °'],
    ['decentreMm', 'Decentre, mm'],
    ['axisMissMm', 'Axis miss, mm'],
  ] as const;
</script>

<Section title="Before and after">
  {#if last}
    <table aria-label="Before and after">
      <thead><tr><td></td><th>Before</th><th>After</th></tr></thead>
      <tbody>
        <tr>
          <th scope="row">Check</th>{#each checks as check, i (i)}<td>
              {check ? formatAlignment(check) : '–'}
            </td>{/each}
        </tr>
        {#each ROWS as [field, label] (field)}
          {#if checks.some((check) => typeof check?.[field] === 'number')}
            <tr>
              <th scope="row">{label}</th>{#each checks as check, i (i)}<td>
                  {formatFigure(check?.[field] ?? null)}
                </td>{/each}
            </tr>
          {/if}
        {/each}
      </tbody>
    </table>
    <Figures
      rows={[
        ['Gauge before', last.before],
        ['Gauge after', last.after],
      ]}
    />
    <p class="note">Adjusted on {formatDate(last.at)}. Views from before then are kept, but not used.</p>
    <button class="button" onclick={() => session.update({ adjustments: adjustments.slice(0, -1) })}>
      Nothing was changed then
    </button>
  {/if}
  <button class="button" disabled={session.views.length === 0} onclick={() => session.noteAdjustment()}>
    I have adjusted the optics
  </button>
</Section>
