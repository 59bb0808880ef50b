<script lang="ts">
  import { formatSize, type ImageSize } from '../../core/image/image.ts';
  import type { ControlName } from '../../electron/capture/source.ts';
  import NumberField from '../components/NumberField.svelte';
  import Section from '../components/Section.svelte';
  import Select from '../components/Select.svelte';
  import Switch from '../components/Switch.svelte';
  import type { LiveFeed } from './feed.svelte.ts';

  interface Props {
    feed: LiveFeed;
  }
  const { feed }: Props = $props();
  const SIZES: ImageSize[] = [
    [640, 480],
    [800, 600],
    [1280, 720],
    [1280, 960],
    [1280, 1024],
    [1600, 1200],
    [1920, 1080],
    [2592, 1944],
    [3840, 2160],
  ];
  const SIZE_OPTIONS = [
    ['', 'Default'] as const,
    ...SIZES.map((size) => [formatSize(size), formatSize(size)] as const),
  ];
  const CONTROLS: [ControlName, string][] = [
    ['exposure', 'Exposure'],
    ['gain', 'Gain'],
    ['focus', 'Focus'],
  ];
  const { frame, request } = $derived(feed);

  function isIgnored(asked: number | undefined, read: number | undefined): boolean {
    return asked !== undefined && !(Math.abs(asked - (read ?? NaN)) <= 0.02 * Math.abs(asked));
  }
</script>

{#if frame?.readings}
  {@const { readings } = frame}
  {@const size = formatSize([frame.width, frame.height])}
  <Section title="Camera settings">
    <div class="pair">
      <Select
        label="Resolution"
        value={request.size ? formatSize(request.size) : ''}
        options={SIZE_OPTIONS}
        onchange={(text) => feed.configure({ size: SIZES.find((each) => formatSize(each) === text) })}
      />
      {@render readBack('Resolution', size, request.size !== undefined && formatSize(request.size) !== size)}
      {#each CONTROLS as [name, label] (name)}
        {@const read = readings[name]}
        <NumberField
          {label}
          value={request[name] ?? null}
          placeholder="Unchanged"
          signed
          onchange={(value) => feed.configure({ [name]: value ?? undefined })}
        />
        {@render readBack(
          label,
          read === undefined ? 'Not offered' : String(Number(read.toPrecision(4))),
          isIgnored(request[name], read),
        )}
      {/each}
    </div>
    {#if readings.autofocus !== undefined}
      {#key request}<Switch
          label="Autofocus"
          checked={readings.autofocus}
          onchange={(autofocus) => feed.configure({ autofocus })}
        />{/key}
    {/if}
    <p class="note">The units are the driver’s own.</p>
  </Section>
{/if}

{#snippet readBack(label: string, text: string, ignored: boolean)}
  <div class="field" class:ignored>
    <span>{ignored ? 'Not as asked' : 'Read back'}</span>
    <output aria-label="{label} read back">{text}</output>
  </div>
{/snippet}

<style>
  output {
    line-height: 34px;
  }
  .ignored,
  .ignored span {
    color: var(--caution);
  }
</style>
