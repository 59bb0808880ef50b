<script lang="ts">
  import type { Vec2 } from '../../core/base/geometry/vector.ts';
  import { imageCenter } from '../../core/base/image/image.ts';
  import { DEFAULT_EPSILON } from '../../core/estimate/alignment/result.ts';
  import { circle } from '../../core/vision/rim/ellipse.ts';
  import NumberField from '../components/NumberField.svelte';
  import NumberPair from '../components/NumberPair.svelte';
  import Section from '../components/Section.svelte';
  import Select from '../components/Select.svelte';
  import Settled from '../components/Settled.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  const { center, epsilon, tolerancePx } = $derived(session.settings);
  const limits = $derived(session.settings.spec?.limits);
  const { imageSize } = $derived(session.state);
  const judged = $derived(session.shown.alignment?.data.centringJudged !== false);
  const CENTERS = [
    ['auto', 'The rim, else the fit'],
    ['rim', 'The centre of the rim'],
    ['fit', 'Fitted from the grid'],
    ['image', 'The image centre'],
    ['typed', 'Typed'],
  ] as const;

  function chooseCenter(choice: (typeof CENTERS)[number][0]): void {
    const [x, y] = session.shown.alignment?.data.center ?? imageCenter(imageSize ?? [1, 1]);
    const start: Vec2 = [Number(x.toFixed(1)), Number(y.toFixed(1))];
    session.update({ center: choice === 'typed' ? start : choice });
  }
</script>

<Section title="Settings">
  <div class="pair">
    <Settled by={limits?.P}>
      <NumberField
        label="Limit ε for P"
        value={epsilon}
        onchange={(value) => session.update({ epsilon: value ?? DEFAULT_EPSILON })}
      />
    </Settled>
    <Settled by={limits?.centerOffsetPx}>
      <NumberField
        label="Centring tolerance, px"
        value={tolerancePx}
        placeholder={limits?.centerOffsetPx
          ? `${limits.centerOffsetPx.max}% of diagonal`
          : judged
            ? '0.5% of diagonal'
            : 'None'}
        onchange={(value) => session.update({ tolerancePx: value })}
      />
    </Settled>
  </div>
  <Select
    label="Centre for the symmetry test"
    value={typeof center === 'string' ? center : 'typed'}
    options={CENTERS}
    onchange={chooseCenter}
  />
  {#if typeof center !== 'string'}
    <NumberPair
      labels={['x, px', 'y, px']}
      value={center}
      signed
      onchange={(typed) => typed && session.update({ center: typed })}
    />
  {/if}
  {#if session.settings.rim}
    <button class="button" onclick={() => session.update({ rim: null })}>Find the rim automatically</button>
  {:else if imageSize && session.shown.alignment && !session.shown.alignment.data.rim}
    <button
      class="button"
      onclick={() => session.update({ rim: circle(imageCenter(imageSize), 0.45 * Math.min(...imageSize)) })}
    >
      Draw the rim
    </button>
  {/if}
</Section>
