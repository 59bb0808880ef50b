<script lang="ts">
  import { Download } from '@lucide/svelte';
  import { onMount } from 'svelte';
  import { notesOf } from '../../core/assess/conformity/describe.ts';
  import { DECISION_RULE } from '../../core/assess/conformity/result.ts';
  import { needsOf, sourceOf } from '../../core/assess/conformity/spec.ts';
  import Notices from '../components/Notices.svelte';
  import Card from '../export/Card.svelte';
  import { certificateUrl } from '../export/certificate-url.ts';
  import Exports from '../export/Exports.svelte';
  import AskSquare from '../rig/AskSquare.svelte';
  import { needsSquare } from '../rig/square.svelte.ts';
  import FixBoard from '../session/FixBoard.svelte';
  import NextLink from '../session/NextLink.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import Record from '../session/Record.svelte';
  import { hasViews, solveWhenReady } from '../session/solving.svelte.ts';
  import { VIEWS_STEP } from '../session/step-names.ts';
  import Step from '../session/Step.svelte';
  import { withWrongBoard } from '../session/wrong-board.ts';
  import SpecChoice from '../specs/SpecChoice.svelte';
  import ConformityTable from './ConformityTable.svelte';
  import { resultGuidance, VERBS } from './guidance.ts';
  import NextUnit from './NextUnit.svelte';
  import Overall from './Overall.svelte';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  const SOLVES = ['alignment', 'calibration', 'rig', 'selfcal'] as const;
  const { conformity, awaited } = $derived(session.state);
  const { remedy, isOutdated, ...guidance } = $derived(resultGuidance(session));
  const isMeasured = $derived(conformity?.rows.some(({ value }) => value !== null) ?? false);

  // The verdict is of the newest results, so the files must be too.
  onMount(() => void session.showNewest());
  for (const kind of SOLVES)
    solveWhenReady(
      () => session,
      kind,
      () => !needsSquare(session) && (awaited.includes(kind) || kind === sourceOf('focalPx', session.spec)),
    );
</script>

<Step {...guidance} activity={session.activity('import', 'detection', ...SOLVES)}>
  {#snippet actions()}
    {#if !conformity && withWrongBoard(session)}<FixBoard {session} />
    {:else if needsSquare(session)}<AskSquare {session} />
    {:else if !conformity && hasViews(session, awaited[0])}
      <button class="button primary" onclick={() => awaited.forEach((kind) => session.start(kind))}>
        {VERBS[awaited[0]]}
      </button>
    {:else if isOutdated}
      <button class="button primary" onclick={() => needsOf(session.spec).forEach((kind) => session.start(kind))}>
        Run them again
      </button>
    {:else if !conformity}<NextLink {session} step={VIEWS_STEP[session.job]} label="Add views" />
    {:else}
      {#if remedy}<NextLink {session} {...remedy} />
      {:else if isMeasured}
        <a class="button primary" href={certificateUrl(session.id, 'pdf')} download>
          <Download /> Save the certificate
        </a>
      {/if}
    {/if}
    {#if session.state.rigId === null}<NextUnit {session} />{/if}
  {/snippet}

  <div class="page stack">
    {#if conformity}
      <Overall {conformity} />
      <Notices items={notesOf(conformity)} />
      {#if isMeasured}
        <Card title="Values" about="Each ± is one standard error.">
          <ConformityTable {conformity} />
          <p class="note">{DECISION_RULE}</p>
        </Card>
      {/if}
    {/if}
    <Exports {session} />
  </div>

  {#snippet side()}
    <Record {session} />
    {#if session.state.rigId === null}<SpecChoice {session} />{/if}
  {/snippet}
</Step>

<style>
  .page {
    gap: var(--space-4);
    padding: var(--space-4) max(var(--space-4), calc(50% - 550px));
    overflow-y: auto;
    background: var(--background);
  }
</style>
