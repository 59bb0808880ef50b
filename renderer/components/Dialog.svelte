<!-- A question that must be answered first. It is open for as long as it is rendered, and Escape cancels it. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    oncancel: () => void;
    children: Snippet;
  }
  const { title, oncancel, children }: Props = $props();
  const id = $props.id();

  /** Closing it gives the focus back to where it was. */
  function open(dialog: HTMLDialogElement): () => void {
    dialog.showModal();
    return () => dialog.close();
  }
</script>

<dialog aria-labelledby={id} {oncancel} {@attach open}>
  <h2 {id}>{title}</h2>
  {@render children()}
</dialog>

<style>
  dialog {
    display: grid;
    gap: var(--space-4);
    width: 600px;
    padding: var(--space-5);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
    background: var(--panel);
    color: var(--text);
    overflow-wrap: anywhere;
  }
  dialog::backdrop {
    background: rgb(0 0 0 / 55%);
  }
  h2 {
    font-size: var(--text-xl);
    font-weight: 600;
    line-height: 1.2;
  }
</style>
