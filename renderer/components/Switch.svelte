<script lang="ts">
  interface Props {
    label: string;
    checked: boolean;
    onchange: (checked: boolean) => void;
  }
  const { label, checked, onchange }: Props = $props();

  /** After a click, Space must go on capturing and not flip the switch. The keyboard's own presses keep the focus. */
  function releaseFocus({ detail, currentTarget }: MouseEvent & { currentTarget: HTMLElement }): void {
    if (detail > 0) currentTarget.blur();
  }
</script>

<label class="row">
  <input
    type="checkbox"
    role="switch"
    {checked}
    onclick={releaseFocus}
    onchange={(event) => onchange(event.currentTarget.checked)}
  />
  {label}
</label>
