<!-- Describes a mirror, for a session or for a spec. -->
<script lang="ts">
  import { mirrorSchema, type Mirror } from '../../core/estimate/alignment/mirror/shape.ts';
  import NumberField from '../components/NumberField.svelte';
  import Select from '../components/Select.svelte';

  interface Props {
    mirror: Mirror | null;
    onchange: (mirror: Mirror | null) => void;
  }
  const { mirror, onchange }: Props = $props();
  type Shape = Mirror['shape'] | 'none';
  type Fields = Record<string, string | number | boolean | undefined>;
  const SHAPES = [
    ['none', 'None'],
    ['conic', 'Shape not known'],
    ['hyperbolic', 'Hyperbolic'],
    ['parabolic', 'Parabolic'],
    ['elliptic', 'Elliptic, concave'],
    ['spherical', 'Spherical'],
  ] as const;
  const CURVES = [
    ['undefined', 'Not stated: taken as convex'],
    ['false', 'Convex'],
    ['true', 'Concave'],
  ] as const;
  const SEMI_AXES = [
    ['a', 'a, along the axis, mm'],
    ['b', 'b, across it, mm'],
  ];
  const SIZES: Record<Shape, string[][]> = {
    none: [],
    conic: [['rimRadius', 'Rim’s radius, mm']],
    hyperbolic: SEMI_AXES,
    elliptic: SEMI_AXES,
    parabolic: [['focalLength', 'Focal length, mm']],
    spherical: [['radius', 'Radius, mm']],
  };
  /** A shape that is still being typed. */
  let draft = $state<Fields | null>(null);
  const shown = $derived<Fields>(draft ?? mirror ?? { shape: 'none' });
  const shape = $derived(shown.shape as Shape);
  function describeMirror(next: typeof shown): void {
    const parsed = mirrorSchema.safeParse(next);
    draft = parsed.success ? null : next;
    onchange(parsed.data ?? null);
  }
</script>

<Select label="Mirror" value={shape} options={SHAPES} onchange={(chosen) => describeMirror({ shape: chosen })} />
{#if shape === 'none'}
  <p class="note">
    One length of a mirror is enough to align it. With the bare lens too, its tilt and decentre are told apart.
  </p>
{:else}
  <div class="pair">
    {#each [...SIZES[shape], ['distance', 'Lens to vertex, mm']] as [field, label] (field)}
      <NumberField
        {label}
        value={Number(shown[field]) || null}
        placeholder={field === 'distance' && SIZES[shape] === SEMI_AXES ? 'At the focus' : ''}
        onchange={(value) => describeMirror({ ...shown, [field]: value ?? undefined })}
      />
    {/each}
  </div>
  {#if shape === 'conic'}
    <p class="note">Either length will do, and the shape is fitted.</p>
    <Select
      label="Curve"
      value={String(shown.concave)}
      options={CURVES}
      onchange={(chosen) =>
        describeMirror({ ...shown, concave: chosen === 'undefined' ? undefined : chosen === 'true' })}
    />
  {:else if draft}<p class="note">
      Enter each size to measure the mirror’s pose{shape === 'elliptic' ? '; a must exceed b' : ''}.
    </p>{/if}
{/if}
