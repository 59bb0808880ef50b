<!-- The steps of the session's job, each with how it stands, and then its tools. -->
<script lang="ts">
  import { ArrowLeft } from '@lucide/svelte';
  import { JOB_TITLES } from '../../core/assess/conformity/jobs.ts';
  import SimulatedTag from '../components/SimulatedTag.svelte';
  import ThemeButton from '../components/ThemeButton.svelte';
  import ToneIcon from '../components/ToneIcon.svelte';
  import { stepHref } from '../lib/route.svelte.ts';
  import MirrorSuggestion from './MirrorSuggestion.svelte';
  import type { OpenSession } from './open-session.svelte.ts';
  import { JOB_STEPS, STEP_LABELS, TOOL_LABELS, type StepName } from './step-names.ts';
  import { STEP_STATUSES, toolsOf } from './steps.ts';

  interface Props {
    session: OpenSession;
    shown: StepName;
  }
  const { session, shown }: Props = $props();
  const { rigId } = $derived(session.state);
  const steps = $derived(JOB_STEPS[session.job]);
  const tools = $derived([...new Set([...toolsOf(session), ...(steps.includes(shown) ? [] : [shown])])]);
  const current = (name: StepName): 'page' | undefined => (name === shown ? 'page' : undefined);
</script>

<nav aria-label="Session">
  <a class="button quiet back" href={rigId === null ? '#/' : stepHref(rigId, 'capture')}>
    <ArrowLeft />
    {rigId === null ? 'Home' : 'Back to the rig'}
  </a>
  <div class="name stack">
    <strong title={session.settings.name}>{session.settings.name}</strong>
    <span class="note">{JOB_TITLES[session.job]}</span>
    {#if session.state.simulated}<SimulatedTag />{/if}
  </div>
  <ul aria-label="Steps">
    {#each steps as name (name)}
      {@const status = STEP_STATUSES[name]?.(session)}
      <li>
        <a class="step" href={stepHref(session.id, name)} aria-current={current(name)}>
          <ToneIcon tone={status?.tone ?? 'idle'} />
          <span>{STEP_LABELS[name]}</span>
          <span class="note clipped">{status?.text}</span>
        </a>
      </li>
    {/each}
  </ul>
  <MirrorSuggestion {session} />
  {#if tools.length > 0}
    <ul class="tools" aria-label="Tools">
      {#each tools as name (name)}
        <li>
          <a class="tool muted" href={stepHref(session.id, name)} aria-current={current(name)}>
            {TOOL_LABELS[name] ?? STEP_LABELS[name]}
          </a>
        </li>
      {/each}
    </ul>
  {/if}
  <footer><ThemeButton /></footer>
</nav>

<style>
  nav {
    display: flex;
    flex-direction: column;
    gap: var(--space-1);
    padding: var(--space-2);
    overflow-y: auto;
    border-right: 1px solid var(--line);
    background: var(--panel);
  }
  .back {
    justify-content: start;
  }
  .name {
    justify-items: start;
    gap: 2px;
    padding: var(--space-1) var(--space-3) var(--space-2);
  }
  strong {
    display: -webkit-box;
    overflow: hidden;
    font-size: var(--text-l);
    line-height: 1.25;
    overflow-wrap: anywhere;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 3;
    line-clamp: 3;
  }
  .step {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    align-items: center;
    column-gap: var(--space-2);
    padding: var(--space-1) var(--space-3);
    border-radius: var(--radius);
    font-weight: 550;
  }
  .step .note {
    grid-column: 2;
    font-weight: 400;
  }
  .tools {
    margin-top: var(--space-1);
    padding-top: var(--space-2);
    border-top: 1px solid var(--line);
  }
  .tool {
    display: block;
    padding: 3px var(--space-3);
    border-radius: var(--radius);
  }
  li a:hover,
  a[aria-current] {
    background: var(--raised);
  }
  a[aria-current] {
    color: var(--text);
    box-shadow: inset 3px 0 var(--accent);
  }
  footer {
    margin-top: auto;
  }
</style>
