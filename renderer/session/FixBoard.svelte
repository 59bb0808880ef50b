<!-- The action that goes with a wrong board. -->
<script lang="ts">
  import { formatSize } from '../../core/base/image/image.ts';
  import { cornerCounts } from '../../core/targets/target.ts';
  import NextLink from './NextLink.svelte';
  import type { OpenSession } from './open-session.svelte.ts';
  import { withWrongBoard } from './wrong-board.ts';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  const camera = $derived(withWrongBoard(session));
  const board = $derived(session.settings.spec?.target ? null : camera?.state.shownInstead);
</script>

{#if board}
  <button class="button primary" onclick={() => camera?.update({ board })}>
    Use {formatSize(cornerCounts(board))}
  </button>
{:else}<NextLink {session} step="setup" label="Check the board" />{/if}
