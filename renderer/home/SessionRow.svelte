<script lang="ts">
  import { Trash2 } from '@lucide/svelte';
  import { JOB_NOUNS } from '../../core/assess/conformity/jobs.ts';
  import { counted } from '../../core/base/text.ts';
  import type { SessionSummary } from '../../electron/results/state.ts';
  import SimulatedTag from '../components/SimulatedTag.svelte';
  import ToneIcon from '../components/ToneIcon.svelte';
  import { api, byId, pictureUrl } from '../lib/client.ts';
  import { formatDate } from '../lib/format.ts';
  import { stepHref } from '../lib/route.svelte.ts';
  import { attempt, toasts } from '../lib/toasts.svelte.ts';
  import { verdictStatus } from '../session/steps.ts';

  interface Props {
    session: SessionSummary;
  }
  const { session }: Props = $props();
  const { settings, standing, cameraCount } = $derived(session);
  const verdict = $derived(verdictStatus(standing));
  const facts = $derived([
    cameraCount > 0 ? `Rig of ${cameraCount}` : JOB_NOUNS[standing.job],
    settings.spec?.name ?? settings.camera,
    settings.serial && `No. ${settings.serial}`,
    counted(session.viewCount, 'view'),
  ]);
  let confirming = $state(false);

  function setRemoved(id: number, removed: boolean): Promise<unknown> {
    return api.sessions[':id'].removed.$put({ ...byId(id), json: { removed } });
  }

  async function remove(): Promise<void> {
    const [id, text] = [session.id, `Removed ${settings.name}.`];
    await setRemoved(id, true);
    toasts.show({ text, undo: () => setRemoved(id, false) });
  }
</script>

<li class="row">
  <a href={stepHref(session.id)}>
    <span class="thumbnail">
      {#if session.thumbnailViewId}<img
          src={pictureUrl(session.thumbnailViewId, 'thumbnail')}
          alt=""
          loading="lazy"
        />{/if}
    </span>
    <span class="lines">
      <span class="row">
        <strong class="clipped">{settings.name}</strong>{#if session.simulated}<SimulatedTag />{/if}
        {#if session.missingFileCount > 0}<span class="row note unfinished">
            <ToneIcon tone="caution" /> Import cut short
          </span>{/if}
      </span>
      <span class="muted clipped">{facts.filter(Boolean).join(' · ')}</span>
    </span>
    <span class="lines">
      <strong class="row"><ToneIcon tone={verdict.tone} />{verdict.text}</strong>
      <span class="note">{formatDate(session.createdAt)}</span>
    </span>
  </a>
  {#if !session.removed}
    <button class="button icon quiet" aria-label="Remove {settings.name}" onclick={() => attempt(remove)}>
      <Trash2 />
    </button>
  {:else if confirming}
    <button class="button" onclick={() => (confirming = false)}>Keep</button>
    <button class="button erase" onclick={() => attempt(() => api.sessions[':id'].$delete(byId(session.id)))}>
      Erase its photos and results
    </button>
  {:else}
    <button class="button" onclick={() => attempt(() => setRemoved(session.id, false))}>Restore</button>
    <button class="button" onclick={() => (confirming = true)}>Erase…</button>
  {/if}
</li>

<style>
  li {
    padding-right: var(--space-2);
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--panel);
  }
  li:hover {
    border-color: var(--line-strong);
  }
  a {
    display: grid;
    flex: 1;
    grid-template-columns: 80px minmax(0, 1fr) 145px;
    align-items: center;
    gap: var(--space-4);
    min-width: 0;
    padding: var(--space-2);
  }
  .lines {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
  }
  .thumbnail,
  img {
    width: 80px;
    height: 52px;
    border-radius: 3px;
    background: var(--stage);
    object-fit: cover;
  }
  .unfinished {
    flex: none;
  }
  .erase {
    color: var(--fail);
  }
</style>
