<script lang="ts">
  import { dotsPath } from '../../core/base/geometry/paths.ts';
  import { pathOf, type MarkerPrint } from '../../core/targets/common/ink.ts';
  import { allCells } from '../../core/targets/common/markers.ts';
  import { isNamed, kindOf, type Target } from '../../core/targets/registry.ts';
  import { cornerCounts, patternSize, targetName } from '../../core/targets/target.ts';

  interface Props {
    target: Target;
    /** Absent for a plain board, and until the lab has sent them. */
    markers?: MarkerPrint;
    squareMm: number | null;
    caption: string;
  }
  const { target, markers, squareMm, caption }: Props = $props();
  const kind = $derived(kindOf(target));
  const [columns, rows] = $derived(cornerCounts(target));
  const [width, height] = $derived(patternSize(target));
  const corners = $derived(
    allCells([columns, rows]).map((cell) =>
      kind.pointAt(target, ...cell).map((squares) => squares + kind.border(target)),
    ),
  );
  const counts = $derived.by(() => {
    const inner = `${columns} × ${rows} inner corners`;
    if (!isNamed(target)) return [inner, `${columns + 1} × ${rows + 1} squares`];
    const own = `${kind.counts(target).join(' × ')} ${kind.words.counted}s`;
    return [own, kind.words.point ? `${columns * rows} in all` : inner];
  });
  const extent = (squares: number): number => Number((squares * (squareMm ?? 0)).toFixed(1));
</script>

<figure>
  <svg
    viewBox="-0.5 -0.5 {width + 1} {height + 1}"
    role="img"
    aria-label="A {targetName(target)} of {columns} by {rows} {kind.words.point ?? 'inner corner'}s"
  >
    <rect x="-0.5" y="-0.5" width={width + 1} height={height + 1} rx="0.1" fill="#f7f7f4" />
    <path d={pathOf(kind.ink(target, markers), kind.discs?.(target))} fill="#16181c" />
    <path
      d={dotsPath(corners)}
      stroke="var(--mark)"
      stroke-width={isNamed(target) ? 0.1 : 0.22}
      stroke-linecap="round"
    />
  </svg>
  <figcaption>
    <strong>{counts[0]}</strong>, {counts[1]}{#if squareMm}, {extent(width)} × {extent(height)} mm{/if}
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
