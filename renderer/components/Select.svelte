<script lang="ts" generics="Value extends string">
  interface Props {
    label: string;
    value: Value;
    options: readonly (readonly [Value, string])[];
    onchange: (value: Value) => void;
  }
  const { label, value, options, onchange }: Props = $props();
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
