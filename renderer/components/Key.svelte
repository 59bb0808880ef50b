<!-- One entry of a picture's legend. -->
<script lang="ts">
  interface Props {
    color: string;
    text: string;
  }
  const { color, text }: Props = $props();
</script>

<span><i style:background={color}></i>{text}</span>

<style>
  span {
    white-space: nowrap;
  }
  i {
    display: inline-block;
    width: 9px;
    height: 9px;
    margin-right: var(--space-1);
    border: 1px solid var(--line-strong);
    border-radius: 50%;
  }
</style>
