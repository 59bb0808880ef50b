<script lang="ts">
  interface Props {
    label: string;
    value: string;
    placeholder?: string;
    onchange: (value: string) => void;
  }
  const { label, value, placeholder, onchange }: Props = $props();
</script>

<label class="field">
  <span>{label}</span>
  <input class="input" {value} {placeholder} maxlength="200" oninput={(event) => onchange(event.currentTarget.value)} />
</label>
