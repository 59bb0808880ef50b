<script lang="ts">
  interface Props {
    label: string;
    value: number | null;
    /** What an empty field means. */
    placeholder?: string;
    /** Whole numbers between these. Without it, any number above zero, or any at all when `signed`. */
    wholeRange?: [number, number];
    signed?: boolean;
    onchange: (value: number | null) => void;
  }
  const { label, value, placeholder, wholeRange, signed = false, onchange }: Props = $props();
  const id = $props.id();
  /** What is being typed, which may not be a number yet. */
  let draft = $state<string | null>(null);
  let complaint = $state<string | null>(null);

  function faultOf(number: number): string | null {
    if (!wholeRange)
      return Number.isFinite(number) && (signed || number > 0) ? null : `Enter a number${signed ? '' : ' above zero'}.`;
    const [low, high] = wholeRange;
    return Number.isInteger(number) && number >= low && number <= high
      ? null
      : `Enter a whole number from ${low} to ${high}.`;
  }

  function read(text: string, finished: boolean): void {
    const number = text.trim() === '' ? null : Number(text.replace(',', '.'));
    const fault = number === null ? null : faultOf(number);
    complaint = finished ? fault : null;
    draft = finished && !fault ? null : text;
    if (!fault && number !== value && (finished || number !== null)) onchange(number);
  }
</script>

<div class="field">
  <span><label for={id}>{label}</label></span>
  <input
    {id}
    class="input"
    inputmode="decimal"
    value={draft ?? value ?? ''}
    {placeholder}
    aria-invalid={complaint !== null}
    oninput={(event) => read(event.currentTarget.value, false)}
    onchange={(event) => read(event.currentTarget.value, true)}
  />
  {#if complaint}<p role="alert">{complaint}</p>{/if}
</div>

<style>
  p {
    color: var(--fail);
    font-size: var(--text-s);
  }
</style>
