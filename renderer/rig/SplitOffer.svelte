<!-- Offers to make a rig of a session whose photos each hold several cameras. The session itself stays as it is. -->
<script lang="ts">
  import { Columns2 } from '@lucide/svelte';
  import { counted } from '../../core/base/text.ts';
  import { describeSplit, formatSplit, type FrameSplit } from '../../core/vision/frame-split/split.ts';
  import Notices from '../components/Notices.svelte';
  import Select from '../components/Select.svelte';
  import { api, byId, jsonOf } from '../lib/client.ts';
  import { stepHref } from '../lib/route.svelte.ts';
  import { attempt, toasts } from '../lib/toasts.svelte.ts';
  import type { OpenSession } from '../session/open-session.svelte.ts';

  interface Props {
    session: OpenSession;
    /** What was noticed. With null, the user is only given the choice. */
    split: FrameSplit | null;
  }

  const { session, split }: Props = $props();

  // prettier-ignore
  const USUAL: FrameSplit[] = [[2, 1], [1, 2], [2, 2], [4, 1]];

  let chosenKey = $state<string | null>(null);
  let splitting = $state(false);

  const layouts = $derived(new Map([...(split ? [split] : []), ...USUAL].map((each) => [formatSplit(each), each])));
  const chosen = $derived(layouts.get(chosenKey ?? '') ?? split ?? USUAL[0]);

  async function makeRig(): Promise<void> {
    splitting = true;
    try {
      const { id, unread } = await jsonOf(
        api.sessions[':id'].rig.$post({ ...byId(session.id), json: { split: chosen } }),
      );
      if (unread.length > 0)
        toasts.show({ text: `${counted(unread.length, 'photo')} could not be split, such as ${unread[0]}` });
      location.hash = stepHref(id, 'capture');
    } finally {
      splitting = false;
    }
  }
</script>

{#if split}<Notices items={[`Each photo holds ${describeSplit(split)}. One camera cannot be fitted to them.`]} />{/if}
<Select
  label="Each photo holds"
  value={formatSplit(chosen)}
  options={[...layouts].map(([key, each]) => [key, describeSplit(each)] as const)}
  onchange={(key) => (chosenKey = key)}
/>
<button class="button" class:primary={split} disabled={splitting} onclick={() => attempt(makeRig)}>
  <Columns2 />
  {splitting ? 'Splitting…' : 'Split into a rig'}
</button>
<p class="note">The rig is a new session. This one keeps its photos.</p>
