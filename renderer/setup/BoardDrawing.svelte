<script lang="ts">
  import type { BoardSize } from '../../core/targets/checkerboard.ts';
  import { dotsPath } from '../lib/paths.ts';

  interface Props {
    size: BoardSize;
    squareMm: number | null;
    caption: string;
  }
  const { size, squareMm, caption }: Props = $props();
  const [columns, rows] = $derived(size);
  const cells = (across: number, down: number): number[][] =>
    Array.from({ length: across * down }, (_, i) => [i % across, Math.floor(i / across)]);
  const darkSquares = $derived(
    cells(columns + 1, rows + 1).flatMap(([x, y]) => ((x + y) % 2 === 0 ? `M${x - 1} ${y - 1}h1v1h-1z` : [])),
  );
  const extent = (corners: number): number => Number(((corners + 1) * (squareMm ?? 0)).toFixed(1));
</script>

<figure>
  <svg
    viewBox="-1.5 -1.5 {columns + 2} {rows + 2}"
    role="img"
    aria-label="A checkerboard of {columns} by {rows} inner corners"
  >
    <rect x="-1.5" y="-1.5" width={columns + 2} height={rows + 2} rx="0.1" fill="#f7f7f4" />
    <path d={darkSquares.join('')} fill="#16181c" />
    <path d={dotsPath(cells(columns, rows))} stroke="var(--mark)" stroke-width="0.22" stroke-linecap="round" />
  </svg>
  <figcaption>
    <strong>{columns} × {rows} inner corners</strong>, {columns + 1} × {rows + 1} squares{#if squareMm}, {extent(
        columns,
      )} × {extent(rows)} mm{/if}
    <p class="muted">{caption}</p>
  </figcaption>
</figure>

<style>
  figure {
    display: grid;
    grid-template-rows: minmax(0, 1fr) auto;
    gap: var(--space-4);
    padding: var(--space-6);
    font-size: var(--text-l);
    text-align: center;
  }
  svg {
    width: 100%;
    height: 100%;
  }
  p {
    font-size: var(--text-m);
  }
</style>
