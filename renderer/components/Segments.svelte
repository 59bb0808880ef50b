<script lang="ts" generics="Value extends string">
  import type { ChoiceProps } from './choice.ts';

  const { label, value, options, onchange }: ChoiceProps<Value> = $props();
</script>

<div role="group" aria-label={label}>
  {#each options as [option, text] (option)}
    <button aria-pressed={option === value} onclick={() => onchange(option)}>{text}</button>
  {/each}
</div>

<style>
  div {
    display: flex;
    flex-wrap: wrap;
    padding: 2px;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--background);
  }
  button {
    flex: auto;
    height: 28px;
    padding: 0 var(--space-2);
    border-radius: 4px;
    color: var(--muted);
    font-weight: 550;
    white-space: nowrap;
  }
  button[aria-pressed='true'] {
    background: var(--raised);
    box-shadow: inset 0 0 0 1px var(--line-strong);
    color: var(--text);
  }
</style>
