<!-- Asks what a drop holds, when it may be of several cameras. -->
<script lang="ts">
  import { counted } from '../../core/base/text.ts';
  import { MAX_CAMERAS } from '../../core/estimate/rig/result.ts';
  import { batchRunner } from '../batch/runner.svelte.ts';
  import Dialog from '../components/Dialog.svelte';
  import { attempt } from '../lib/toasts.svelte.ts';
  import type { Grouping } from './grouping.ts';
  import { importer, type DropAnswer } from './importer.svelte.ts';

  const ANSWERS: Record<DropAnswer, [label: string, help: string]> = {
    rig: ['A rig', 'Cameras that are fixed to one another, and are calibrated together.'],
    units: ['Separate units', 'Each is calibrated by itself, and gets its own verdict.'],
    camera: ['One camera', 'All the views go into one calibration.'],
  };
  const NOUNS = { folder: 'folders', file: 'files', name: 'series' };
  const MAX_NAMED = 6;

  function questionOf({ by, groups, together }: Grouping): string {
    const what = `${groups.length === 2 ? 'Two' : groups.length} ${NOUNS[by]}`;
    return together ? `${what} of photos whose names pair up. Is this a rig?` : `${what}. What do they show?`;
  }

  function listOf({ by, groups }: Grouping): string {
    const named = groups
      .slice(0, MAX_NAMED)
      .map(({ name, files }) => (by === 'file' ? name : `${name} (${counted(files.length, 'file')})`));
    return named.join(', ') + (groups.length > MAX_NAMED ? ` and ${groups.length - MAX_NAMED} more` : '');
  }

  /** The likeliest first. */
  function answersTo({ groups, together }: Grouping): DropAnswer[] {
    if (together) return ['rig', 'units', 'camera'];
    return groups.length > MAX_CAMERAS ? ['units', 'camera'] : ['units', 'rig', 'camera'];
  }

  function choose(chosen: DropAnswer): void {
    const { question } = importer;
    question?.answer(chosen);
    if (question && chosen === 'units') void attempt(() => batchRunner.add(question.spec, question.grouping.groups));
  }
</script>

{#if importer.question}
  {@const { grouping, answer } = importer.question}
  <Dialog title={questionOf(grouping)} oncancel={() => answer(null)}>
    <p class="muted">{listOf(grouping)}</p>
    <div class="answers">
      {#each answersTo(grouping) as each, i (each)}
        <button class="button" class:primary={i === 0} aria-describedby="answer-{each}" onclick={() => choose(each)}>
          {ANSWERS[each][0]}
        </button>
        <span id="answer-{each}" class="muted">{ANSWERS[each][1]}</span>
      {/each}
      <button class="button quiet" onclick={() => answer(null)}>Cancel</button>
    </div>
  </Dialog>
{/if}

<style>
  .answers {
    display: grid;
    grid-template-columns: max-content minmax(0, 1fr);
    align-items: center;
    gap: var(--space-2) var(--space-3);
  }
</style>
