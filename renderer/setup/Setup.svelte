<script lang="ts">
  import { capitalized } from '../../core/base/text.ts';
  import { parseTargetFile } from '../../core/io/files/target-file.ts';
  import { codedRemarks } from '../../core/targets/coded-detections.ts';
  import { MAX_BOARD_SIDE, MIN_BOARD_SIDE } from '../../core/targets/common/lattice.ts';
  import type { Layout } from '../../core/targets/common/markers.ts';
  import { isNamed, kindOf, TARGET_KINDS } from '../../core/targets/registry.ts';
  import { MIXED_SIZES } from '../../core/targets/several-boards.ts';
  import { markersOf, pointNoun, targetTitle, USUAL_BOARD } from '../../core/targets/target.ts';
  import FileButton from '../components/FileButton.svelte';
  import Notices from '../components/Notices.svelte';
  import NumberField from '../components/NumberField.svelte';
  import NumberPair from '../components/NumberPair.svelte';
  import Section from '../components/Section.svelte';
  import Select from '../components/Select.svelte';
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
  const { settings } = $derived(session);
  /** A rig has no photos of its own. */
  const found = $derived((session.cameras.at(0) ?? session).state);
  const named = $derived(isNamed(settings.board) ? settings.board : null);
  const size = $derived(isNamed(settings.board) ? null : settings.board);
  const recognized = $derived(settings.board || found.mixedSizes ? null : found.target);
  const foundSize = $derived(isNamed(recognized) ? null : recognized);
  /** A coded target is drawn as the photos have corrected it. */
  const target = $derived(found.coded?.target ?? settings.board ?? recognized ?? USUAL_BOARD);
  const pattern = $derived(markersOf(target));
  const kind = $derived(kindOf(target));
  const AUTOMATIC = 'automatic';
  const chosenKind = $derived(settings.board ? kind.name : AUTOMATIC);
  const words = $derived.by(() => {
    if (settings.board) return kind.words;
    if (found.mixedSizes)
      return { instruction: `The photos show ${MIXED_SIZES}.`, detail: 'Each is a view. Leave the size empty.' };
    if (recognized)
      return {
        instruction: `Check that this ${targetTitle(recognized)} is your board.`,
        detail: 'It was recognised in the photos. If it is not, choose its kind.',
      };
    return {
      instruction: 'Add photos, and your board is recognised in them.',
      detail: 'Or choose its kind here, to describe it or to print one.',
    };
  });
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
    if (found.coded?.layout && found.usableViews > 0)
      return `Found in the photos${codedRemarks(found.coded)
        .map((remark) => `, ${remark}`)
        .join('')}.`;
    if (named) return `Check that this matches your board. The dots are the ${pointNoun(named)}s that are measured.`;
    if (size) return 'Check that this matches your board. The dots are what you count.';
    return recognized ? 'This size was found in the photos.' : 'An example. The dots are what you count.';
  });
  const hasPointsFile = $derived(session.views.some(({ photoSize, pixels }) => !photoSize && pixels.length > 0));

  function chooseKind(next: string): void {
    lastOfKind[kind.name] = settings.board ?? recognized;
    const usual = TARGET_KINDS.find(({ name }) => name === next)?.usual ?? USUAL_BOARD;
    session.update({ board: next === AUTOMATIC ? null : (lastOfKind[next] ?? usual) });
  }
</script>

<Step sentence={words.instruction} detail={words.detail}>
  {#snippet actions()}<NextLink {session} step="capture" label="Capture views" />{/snippet}
  <BoardDrawing {target} {markers} squareMm={settings.squareMm} {caption} />
  {#snippet side()}
    <Section title="Board">
      <Select
        label="Kind of board"
        value={chosenKind}
        options={[
          [AUTOMATIC, 'Automatic'],
          ...TARGET_KINDS.map(({ name, words }): [string, string] => [name, words.choice]),
        ]}
        onchange={chooseKind}
      />
      {#if named}
        {#key kind}
          <TargetFields target={named} squareMm={settings.squareMm} onchange={(changes) => session.update(changes)} />
        {/key}
      {:else}
        {#if !isNamed(recognized)}<NumberPair
            labels={['Corners across', 'Corners down']}
            value={size}
            placeholders={foundSize ?? ['Automatic', 'Automatic']}
            wholeRange={[MIN_BOARD_SIDE, MAX_BOARD_SIDE]}
            onchange={(board) => session.update({ board })}
          />{/if}
        <NumberField
          label={kind.words.point ? `${capitalized(kind.words.unit)}, mm` : `Side of a ${kind.words.unit}, mm`}
          value={settings.squareMm}
          placeholder="Optional"
          onchange={(squareMm) => session.update({ squareMm })}
        />
        <p class="note">It sets the unit of the board’s distance. The calibration does not depend on it.</p>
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
