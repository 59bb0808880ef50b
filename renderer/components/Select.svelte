<script lang="ts" generics="Value extends string">
  interface Props {
    label: string;
    value: Value;
    options: readonly (readonly [Value, string])[];
    onchange: (value: Value) => void;
  }
  const { label, value, options, onchange }: Props = $props();
  const id = $props.id();
</script>

<div class="field">
  <span><label for={id}>{label}</label></span>
  <select {id} class="input" {value} onchange={(event) => onchange(options[event.currentTarget.selectedIndex][0])}>
    {#each options as [option, text] (option)}<option value={option}>{text}</option>{/each}
  </select>
</div>
