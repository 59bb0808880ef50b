<script lang="ts">
  import { parseTargetFile } from '../../core/io/files/target-file.ts';
  import { codedRemarks } from '../../core/targets/coded-detections.ts';
  import { MAX_BOARD_SIDE, MIN_BOARD_SIDE } from '../../core/targets/common/lattice.ts';
  import type { Layout } from '../../core/targets/common/markers.ts';
  import { isNamed, kindOf, TARGET_KINDS } from '../../core/targets/registry.ts';
  import { markersOf, USUAL_BOARD } from '../../core/targets/target.ts';
  import FileButton from '../components/FileButton.svelte';
  import Notices from '../components/Notices.svelte';
  import NumberField from '../components/NumberField.svelte';
  import NumberPair from '../components/NumberPair.svelte';
  import Section from '../components/Section.svelte';
  import Segments from '../components/Segments.svelte';
  import TextField from '../components/TextField.svelte';
  import NextLink from '../session/NextLink.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import Step from '../session/Step.svelte';
  import BoardDrawing from './BoardDrawing.svelte';
  import { receivedMarkers, requestMarkers } from './markers.svelte.ts';
  import PrintTarget from './PrintTarget.svelte';
  import TargetFields from './TargetFields.svelte';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  const { settings, state: found } = $derived(session);
  const named = $derived(isNamed(settings.board) ? settings.board : null);
  const pattern = $derived(markersOf(named));
  const size = $derived(isNamed(settings.board) ? null : settings.board);
  const foundSize = $derived(found.coded ? null : found.board);
  const kind = $derived(kindOf(named));
  const target = $derived(settings.board ?? foundSize ?? USUAL_BOARD);
  /** So that a look at another kind of board loses nothing. */
  const lastOfKind: Partial<Record<string, typeof settings.board>> = {};
  let chosenLayout = $state<Layout | null>(null);
  const layout = $derived.by(() => {
    const wanted = chosenLayout ?? found.coded?.layout;
    return wanted && pattern?.layouts.includes(wanted) ? wanted : 'current';
  });

  $effect(() => {
    if (pattern) requestMarkers(pattern);
  });
  const markers = $derived.by(() => {
    const dictionary = pattern && receivedMarkers(pattern);
    return dictionary ? { dictionary, layout, squareMm: settings.squareMm } : undefined;
  });

  const caption = $derived.by(() => {
    if (named && found.coded?.layout && found.usableViews > 0)
      return `Found in the photos${codedRemarks(found.coded)
        .map((remark) => `, ${remark}`)
        .join('')}.`;
    if (named) return 'Check that this matches your board. The dots are the corners that are measured.';
    if (size) return 'Check that this matches your board. The dots are what you count.';
    return foundSize ? 'This size was found in the photos.' : 'An example. The dots are what you count.';
  });
  const hasPointsFile = $derived(session.views.some(({ photoSize, pixels }) => !photoSize && pixels.length > 0));

  function chooseKind(next: string): void {
    lastOfKind[kind.name] = settings.board;
    session.update({ board: lastOfKind[next] ?? TARGET_KINDS.find(({ name }) => name === next)?.usual });
  }
</script>

<Step sentence={kind.words.instruction} detail={kind.words.detail}>
  {#snippet actions()}<NextLink {session} step="capture" label="Capture views" />{/snippet}
  <BoardDrawing {target} {markers} squareMm={settings.squareMm} {caption} />
  {#snippet side()}
    <Section title="Board">
      <Segments
        label="Kind of board"
        value={kind.name}
        options={TARGET_KINDS.map(({ name, words }) => [name, words.choice])}
        onchange={chooseKind}
      />
      {#if named}
        {#key kind}
          <TargetFields target={named} squareMm={settings.squareMm} onchange={(changes) => session.update(changes)} />
        {/key}
      {:else}
        <NumberPair
          labels={['Corners across', 'Corners down']}
          value={size}
          placeholders={foundSize ?? ['Automatic', 'Automatic']}
          wholeRange={[MIN_BOARD_SIDE, MAX_BOARD_SIDE]}
          onchange={(board) => session.update({ board })}
        />
        <NumberField
          label="Side of a square, mm"
          value={settings.squareMm}
          placeholder="Optional"
          onchange={(squareMm) => session.update({ squareMm })}
        />
        <p class="note">The side sets the unit of the board’s distance. The calibration does not depend on it.</p>
      {/if}
      {#if settings.squareMm}
        <NumberField
          label="Height, if not square, mm"
          value={settings.squareHeightMm}
          placeholder="The same"
          onchange={(squareHeightMm) => session.update({ squareHeightMm })}
        />
      {/if}
      <FileButton
        label="Read a Kalibr target file"
        accept=".yaml,.yml,.json"
        onread={(bytes) => session.update({ squareHeightMm: null, ...parseTargetFile(bytes) })}
      />
      <Notices items={found.warnings} />
    </Section>
    <PrintTarget {target} squareMm={settings.squareMm} {layout} onlayout={(chosen) => (chosenLayout = chosen)} />
    {#if hasPointsFile}
      <Section title="Image size for the points file">
        <NumberPair
          labels={['Width, px', 'Height, px']}
          value={settings.imageSize}
          wholeRange={[1, 100_000]}
          onchange={(imageSize) => session.update({ imageSize })}
        />
      </Section>
    {/if}
    <Section title="Record">
      <TextField label="Session name" value={settings.name} onchange={(name) => session.update({ name })} />
      <TextField
        label="Camera"
        value={settings.camera}
        placeholder="Make and lens"
        onchange={(camera) => session.update({ camera })}
      />
      <TextField label="Serial number" value={settings.serial} onchange={(serial) => session.update({ serial })} />
      <TextField label="Operator" value={settings.operator} onchange={(operator) => session.update({ operator })} />
    </Section>
  {/snippet}
</Step>
