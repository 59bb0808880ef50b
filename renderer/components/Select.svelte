<script lang="ts" generics="Value extends string">
  import type { ChoiceProps } from './choice.ts';

  const { label, value, options, onchange }: ChoiceProps<Value> = $props();
  const id = $props.id();

  /** The owner may refuse a choice, or treat it as a command, so the list goes on showing the owner's value. */
  function choose({ currentTarget: select }: { currentTarget: HTMLSelectElement }): void {
    onchange(options[select.selectedIndex][0]);
    select.value = value;
  }
</script>

<div class="field">
  <span><label for={id}>{label}</label></span>
  <select {id} class="input" {value} onchange={choose}>
    {#each options as [option, text] (option)}<option value={option}>{text}</option>{/each}
  </select>
</div>
