<script lang="ts">
  interface Props {
    label: string;
    value: string;
    placeholder?: string;
    maxLength?: number;
    onchange: (value: string) => void;
  }
  const { label, value, placeholder, maxLength = 200, onchange }: Props = $props();
</script>

<label class="field">
  <span>{label}</span>
  <input
    class="input"
    {value}
    {placeholder}
    maxlength={maxLength}
    oninput={(event) => onchange(event.currentTarget.value)}
  />
</label>
