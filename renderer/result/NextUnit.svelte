<script lang="ts">
  import { StepForward } from '@lucide/svelte';
  import Dialog from '../components/Dialog.svelte';
  import TextField from '../components/TextField.svelte';
  import { attempt } from '../lib/toasts.svelte.ts';
  import { lastSources } from '../live/sources.ts';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import { startNextUnit } from '../session/units.ts';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  let asking = $state(false);
  let serial = $state('');

  /** A barcode reader types the number and then Enter. */
  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    asking = false;
    void attempt(() => startNextUnit(session, serial.trim()));
  }
</script>

<button class="button" onclick={() => (asking = true)}><StepForward /> Next unit</button>
{#if asking}
  {@const wasLive = [session, ...session.cameras].some(({ id }) => lastSources.has(id))}
  <Dialog title="Next unit" oncancel={() => (asking = false)}>
    <form class="stack" {onsubmit}>
      <TextField label="Its serial number" value={serial} onchange={(text) => (serial = text)} />
      <p class="muted">
        It is judged by {session.spec.name}{wasLive ? ', from the same source' : ''}. This unit stays saved.
        {#if session.settings.lens}The bare lens was this unit’s own, so choose the next one’s in Set up.{/if}
      </p>
      <div class="row">
        <button class="button primary">Start</button>
        <button class="button quiet" type="button" onclick={() => (asking = false)}>Cancel</button>
      </div>
    </form>
  </Dialog>
{/if}
