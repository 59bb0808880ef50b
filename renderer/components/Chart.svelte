<script lang="ts">
  import { plot, type PlotOptions } from '@observablehq/plot';

  interface Props {
    title: string;
    /** Gets the room that there is for the chart. */
    options: (width: number, height: number) => PlotOptions;
  }
  const { title, options }: Props = $props();
  let [width, height] = $state([0, 0]);

  function draw(element: HTMLElement): void {
    const style = { fontFamily: 'inherit', fontSize: 'var(--text-s)', position: 'absolute', overflow: 'visible' };
    if (width > 0 && height > 0)
      element.replaceChildren(
        plot({ width, height, style, marginLeft: 46, marginBottom: 38, marginTop: 24, ...options(width, height) }),
      );
  }
</script>

<figure>
  <figcaption>{title}</figcaption>
  <div role="img" aria-label={title} bind:clientWidth={width} bind:clientHeight={height}>
    <div aria-hidden="true" {@attach draw}></div>
  </div>
</figure>

<style>
  figure {
    display: grid;
    grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
    gap: var(--space-1);
    padding: var(--space-3);
    background: var(--panel);
  }
  figcaption {
    font-weight: 650;
  }
  div {
    position: relative;
    color: var(--muted);
  }
</style>
