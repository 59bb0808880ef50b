<script lang="ts">
  interface Props {
    label: string;
    value: number;
    min: number;
    max: number;
    step?: number;
    /** The value as it is shown, with its unit. */
    text: string;
    onchange: (value: number) => void;
  }
  const { label, value, min, max, step = 1, text, onchange }: Props = $props();
  const id = $props.id();
</script>

<div class="field">
  <span><label for={id}>{label}</label><output for={id} aria-live="off">{text}</output></span>
  <input
    {id}
    type="range"
    {min}
    {max}
    {step}
    {value}
    oninput={(event) => onchange(event.currentTarget.valueAsNumber)}
  />
</div>

<style>
  span {
    display: flex;
    justify-content: space-between;
  }
  output {
    color: var(--text);
  }
</style>
