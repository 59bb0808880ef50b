<script lang="ts">
  import { codedRemarks } from '../../core/targets/coded-detections.ts';
  import type { Layout } from '../../core/targets/common/markers.ts';
  import { isNamed, kindOf } from '../../core/targets/registry.ts';
  import { MIXED_SIZES } from '../../core/targets/several-boards.ts';
  import { markersOf, pointNoun, targetTitle, USUAL_BOARD } from '../../core/targets/target.ts';
  import MirrorSettings from '../align/MirrorSettings.svelte';
  import Notices from '../components/Notices.svelte';
  import Section from '../components/Section.svelte';
  import NextLink from '../session/NextLink.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import Record from '../session/Record.svelte';
  import { VIEWS_STEP } from '../session/step-names.ts';
  import Step from '../session/Step.svelte';
  import SpecChoice from '../specs/SpecChoice.svelte';
  import BoardDrawing from './BoardDrawing.svelte';
  import BoardFields from './BoardFields.svelte';
  import ImageSizeFields from './ImageSizeFields.svelte';
  import { receivedMarkers, requestMarkers } from './markers.svelte.ts';
  import PrintTarget from './PrintTarget.svelte';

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
  /** A coded target is drawn as the photos have corrected it. */
  const target = $derived(found.coded?.target ?? settings.board ?? recognized ?? USUAL_BOARD);
  const pattern = $derived(markersOf(target));
  const kind = $derived(kindOf(target));
  const words = $derived.by(() => {
    if (settings.board) return kind.words;
    if (found.mixedSizes)
      return { instruction: `The photos show ${MIXED_SIZES}.`, detail: 'Each is a view. Leave the size empty.' };
    if (recognized)
      return {
        instruction: `Check that this ${targetTitle(recognized)} is your board.`,
        detail: 'It was recognised in the photos. If it is not, choose its kind.',
      };
    if (session.job === 'rig' && !settings.squareMm)
      return {
        instruction: 'Measure a square of your board, and enter its side.',
        detail: 'It puts the baseline in millimetres. The board itself is recognised in the photos.',
      };
    if (session.job === 'mirror' && !settings.mirror)
      return {
        instruction: 'Describe the mirror, or go on to check its centring alone.',
        detail: 'One length of it, and the side of a square, are enough to measure how it sits.',
      };
    return {
      instruction: 'Add photos, and your board is recognised in them.',
      detail: 'Or choose its kind here, to describe it or to print one.',
    };
  });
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
</script>

<Step sentence={words.instruction} detail={words.detail}>
  {#snippet actions()}<NextLink
      {session}
      step={VIEWS_STEP[session.job]}
      label={session.job === 'mirror' ? 'Check the mirror' : 'Capture views'}
    />{/snippet}
  <BoardDrawing {target} {markers} squareMm={settings.squareMm} {caption} />
  {#snippet side()}
    <Section title="Board">
      <BoardFields
        value={settings}
        {recognized}
        job={session.job}
        spec={settings.spec}
        onchange={(changes) => session.update(changes)}
      />
      <Notices items={found.warnings} />
    </Section>
    {#if session.job === 'mirror'}<MirrorSettings {session} />{/if}
    {#if session.state.rigId === null}<SpecChoice {session} />{/if}
    <PrintTarget {target} squareMm={settings.squareMm} {layout} onlayout={(chosen) => (chosenLayout = chosen)} />
    <ImageSizeFields {session} />
    <Record {session} />
  {/snippet}
</Step>
