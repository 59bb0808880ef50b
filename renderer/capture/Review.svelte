<script lang="ts">
  import { Download, FolderDown, Hourglass, ImageOff, Trash2 } from '@lucide/svelte';
  import { MIN_VIEWS } from '../../core/assess/guidance/plan.ts';
  import { PHOTO_KINDS } from '../../core/base/file-names.ts';
  import { dotsPath, pairsOf } from '../../core/base/geometry/paths.ts';
  import { formatSize } from '../../core/base/image/image.ts';
  import { capitalized, counted } from '../../core/base/text.ts';
  import { codedRemarks } from '../../core/targets/coded-detections.ts';
  import { isNamed } from '../../core/targets/registry.ts';
  import { misfitAdvice, pointNoun, searchAdvice, targetName } from '../../core/targets/target.ts';
  import type { ViewState } from '../../electron/results/state.ts';
  import Corners from '../components/Corners.svelte';
  import Empty from '../components/Empty.svelte';
  import Figures from '../components/Figures.svelte';
  import Key from '../components/Key.svelte';
  import Notices from '../components/Notices.svelte';
  import Photo from '../components/Photo.svelte';
  import Section from '../components/Section.svelte';
  import Switch from '../components/Switch.svelte';
  import Viewer from '../components/Viewer.svelte';
  import { cutShort, resumeAdvice } from '../import/cut-short.ts';
  import ImportButton from '../import/ImportButton.svelte';
  import ResumeImport from '../import/ResumeImport.svelte';
  import { pictureUrl } from '../lib/client.ts';
  import SourcePicker from '../live/SourcePicker.svelte';
  import SplitOffer from '../rig/SplitOffer.svelte';
  import NextLink from '../session/NextLink.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import type { Guidance } from '../session/solving.svelte.ts';
  import Step from '../session/Step.svelte';
  import type { StepStatus } from '../session/steps.ts';
  import ViewStrip from '../session/ViewStrip.svelte';
  import { describeView } from './view-status.ts';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  let offersSplit = $state(false);
  let showCoverage = $state(false);
  const { views, selectedView: view } = $derived(session);
  const { board, coded, target, imageSize, usableViews, frameSplit, warnings } = $derived(session.state);
  const removed = $derived(session.state.views.filter(({ status }) => status === 'removed'));
  const boardCount = $derived(usableViews + views.flatMap(({ otherBoards }) => otherBoards).length);
  const waiting = $derived(views.filter(({ status }) => status === 'waiting').length);
  const size = $derived(view?.photoSize ?? (view?.pixels.length ? imageSize : null));
  const showsScene = $derived(usableViews === 0 && session.state.sceneViewIds.length > 0);
  const lacksSize = $derived((usableViews > 0 || showsScene) && !imageSize);
  const named = $derived(isNamed(target));
  const sought = $derived(session.settings.board ? `the ${targetName(target)}` : 'your board');
  const point = $derived(pointNoun(target));
  const statusOf = (each: ViewState): StepStatus => describeView(each, target);
  const misfit = $derived(target && views.find(({ reason }) => reason === misfitAdvice(target))?.reason);
  const advice = $derived(searchAdvice(session.settings.board));

  const unfinished = $derived(cutShort(session.missingFiles, resumeAdvice(session.missingFiles, false)));
  const guidance = $derived.by((): Guidance => {
    const failure = session.failure('import');
    if (failure) return { sentence: 'The import failed.', detail: failure, failed: true };
    if (unfinished) return unfinished;
    if (views.length === 0)
      return {
        sentence: `Go live, or add photos of ${sought}.`,
        detail: 'Take ten or more, with the board tilted, and reach every edge of the picture.',
      };
    if (waiting > 0)
      return {
        sentence: `Search the ${counted(waiting, 'remaining photo')}.`,
        detail: session.failure('detection') ?? undefined,
      };
    if (frameSplit)
      return { sentence: 'Split these photos into a rig.', detail: 'Each holds the pictures of several cameras.' };
    if (lacksSize) return { sentence: 'Enter the image size in Set up.', detail: 'A points file does not hold it.' };
    if (misfit && usableViews === 0) return { sentence: 'Check the board in Set up.', detail: misfit };
    if (showsScene && !named)
      return {
        sentence: 'These views show no board. Self-calibrate from the scene instead.',
        detail: `Or is there a board? ${advice}`,
      };
    if (usableViews === 0) {
      return {
        sentence: `Add sharp photos that show ${sought}.`,
        detail: warnings[0] ?? `No board was found. ${advice}`,
      };
    }
    const detail =
      boardCount > usableViews
        ? `${boardCount} boards were found in ${counted(views.length, 'photo')}, and each is a view.`
        : `The board was found in ${usableViews} of ${counted(views.length, 'view')}.`;
    if (boardCount < MIN_VIEWS)
      return { sentence: 'Add more views, with the board tilted and near the edges.', detail };
    return { sentence: `Look over the ${point}s, then check the alignment.`, detail };
  });
</script>

<Step {...guidance} activity={session.activity('import', 'detection')}>
  {#snippet actions()}
    {#if unfinished}<ResumeImport {session} />
    {:else if waiting > 0}
      <button class="button primary" onclick={() => session.start('detection')}>Find the board</button>
    {:else if frameSplit}<!-- The offer is at the top of the side. -->
    {:else if lacksSize}
      <NextLink {session} step="setup" label="Enter the size" />
    {:else if named && usableViews === 0 && views.length > 0}
      <NextLink {session} step="setup" label="Check the board" />
    {:else if showsScene}<NextLink {session} step="selfcal" label="Self-calibrate" />
    {:else if usableViews > 0}
      <NextLink {session} step="align" label="Check alignment" primary={boardCount >= MIN_VIEWS} />
    {/if}
  {/snippet}

  {#if !view}
    <Empty
      icon={FolderDown}
      text="Drop a folder or a zip here. It may hold {PHOTO_KINDS} photos, a video, or a points file."
    />
  {:else if size}
    <Viewer {size} label="{view.name}: {statusOf(view).text}">
      {#snippet picture()}<Photo {view} />{/snippet}
      {#snippet marks(unit)}
        {#if showCoverage}
          <path
            d={dotsPath(views.flatMap((each) => [each, ...each.otherBoards]).flatMap(({ pixels }) => pairsOf(pixels)))}
            stroke="var(--mark-guide)"
            stroke-width={4 * unit}
            stroke-linecap="round"
          />
        {/if}
        {#each [view, ...view.otherBoards] as { pixels, lattice }, i (i)}<Corners {pixels} {lattice} {unit} />{/each}
      {/snippet}
      {#snippet legend()}
        {#if view.reason}{view.reason}{:else if view.status === 'tracked'}<Key
            color="var(--mark)"
            text="Points followed"
          />{:else}<Key color="var(--mark)" text="{capitalized(point)}s" /><Key
            color="var(--mark-second)"
            text="First {point}"
          />{/if}
        {#if showCoverage}<Key color="var(--mark-guide)" text="All views" />{/if}
      {/snippet}
    </Viewer>
  {:else if view.status === 'waiting'}
    <Empty icon={Hourglass} text="{view.name} is waiting to be searched." />
  {:else}
    <Empty icon={ImageOff} text="{view.name}: {view.reason ?? 'Its points are shown once the image size is known.'}" />
  {/if}

  {#snippet strip()}<ViewStrip {session} caption={statusOf} />{/snippet}
  {#snippet side()}
    {#if frameSplit}
      <Section title="Several cameras">
        <SplitOffer {session} split={frameSplit} />
        <button class="button" onclick={() => session.update({ oneCamera: true })}>They are one camera’s</button>
      </Section>
    {/if}
    <SourcePicker {session} title="Live capture" />
    <Section title="Views">
      <div class="pair">
        <ImportButton sessionId={session.id} folder primary={views.length === 0 && !unfinished} /><ImportButton
          sessionId={session.id}
        />
      </div>
      {#if views.length > 0}
        <Figures
          rows={[
            ['With a board', `${usableViews} of ${views.length}`],
            [session.settings.board ? 'Target' : 'Recognised', target && (named ? targetName(target) : 'Checkerboard')],
            ['Seen as', (coded && codedRemarks(coded).join(', ')) || null],
            [
              point === 'corner' ? 'Inner corners' : `${capitalized(point)}s`,
              session.state.mixedSizes ? 'Several sizes' : board && formatSize(board),
            ],
            ['Image size', imageSize && `${formatSize(imageSize)} px`],
          ]}
        />
        <Switch
          label="Show the {point}s of all views"
          checked={showCoverage}
          onchange={(checked) => (showCoverage = checked)}
        />
      {/if}
      <Notices items={warnings} />
    </Section>
    {#if view}
      <Section title={view.name}>
        <p class="muted">
          {view.reason ??
            `${statusOf(view).text}${view.status === 'partial' && view.otherBoards.length === 0 ? ', from the part of the board that shows' : ''}.`}
        </p>
        <div class="pair">
          <button class="button" onclick={() => session.setRemoved(view, true)}><Trash2 /> Remove</button>
          {#if view.photoSize}<a class="button" href={pictureUrl(view.id, 'original')} download>
              <Download /> Original
            </a>{/if}
        </div>
      </Section>
    {/if}
    {#if !frameSplit && session.state.rigId === null && views.some(({ photoSize }) => photoSize)}
      <Section title="Several cameras">
        <Switch
          label="Each photo holds more than one"
          checked={offersSplit}
          onchange={(checked) => (offersSplit = checked)}
        />
        {#if offersSplit}<SplitOffer {session} split={null} />{/if}
      </Section>
    {/if}
    {#if removed.length > 0}
      <Section title="Removed views">
        {#each removed as each (each.id)}
          <div class="row">
            <span class="clipped" style:flex="1">{each.name}</span>
            <button class="button" aria-label="Restore {each.name}" onclick={() => session.setRemoved(each, false)}>
              Restore
            </button>
          </div>
        {/each}
      </Section>
    {/if}
  {/snippet}
</Step>
