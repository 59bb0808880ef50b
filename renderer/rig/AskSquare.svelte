<!-- Takes the side of a square. It is set only when it is whole, so that no solve starts from its first digit. -->
<script lang="ts">
  import NumberField from '../components/NumberField.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import { withoutSquare } from './square.svelte.ts';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  let typed = $state<number | null>(null);

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    if (typed) session.update({ squareMm: typed });
  }
</script>

<form class="row" {onsubmit}>
  <NumberField label="Side of a square, mm" value={typed} onchange={(mm) => (typed = mm)} />
  <button class="button primary" disabled={!typed}>Set</button>
  <button class="button" type="button" onclick={() => withoutSquare.add(session.id)}>Skip</button>
</form>

<style>
  form {
    grid-template-columns: 130px auto auto;
    display: grid;
    align-items: end;
  }
</style>
