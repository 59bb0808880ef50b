<script lang="ts">
  import { Download, FolderDown, Hourglass, ImageOff } from '@lucide/svelte';
  import type { Snippet } from 'svelte';
  import { PHOTO_KINDS } from '../../core/base/file-names.ts';
  import { dotsPath, pairsOf } from '../../core/base/geometry/paths.ts';
  import { formatSize } from '../../core/base/image/image.ts';
  import { capitalized } from '../../core/base/text.ts';
  import { codedRemarks } from '../../core/targets/coded-detections.ts';
  import { isNamed } from '../../core/targets/registry.ts';
  import { pointNoun, targetName } from '../../core/targets/target.ts';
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
  import ImportButton from '../import/ImportButton.svelte';
  import ResumeImport from '../import/ResumeImport.svelte';
  import { pictureUrl } from '../lib/client.ts';
  import SourcePicker from '../live/SourcePicker.svelte';
  import SplitOffer from '../rig/SplitOffer.svelte';
  import FixBoard from '../session/FixBoard.svelte';
  import NextLink from '../session/NextLink.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import Step from '../session/Step.svelte';
  import type { StepStatus } from '../session/steps.ts';
  import ViewStrip from '../session/ViewStrip.svelte';
  import ImageSizeFields from '../setup/ImageSizeFields.svelte';
  import { nextMove } from './next-move.ts';
  import { describeView } from './view-status.ts';

  interface Props {
    session: OpenSession;
    /** In place of the usual choice of a live source. */
    live?: Snippet;
  }
  const { session, live }: Props = $props();
  let offersSplit = $state(false);
  let showCoverage = $state(false);
  const { views, selectedView: view } = $derived(session);
  const { board, coded, target, imageSize, usableViews, frameSplit, warnings } = $derived(session.state);
  const removed = $derived(session.state.views.filter(({ status }) => status === 'removed'));
  const size = $derived(view?.photoSize ?? (view?.pixels.length ? imageSize : null));
  const named = $derived(isNamed(target));
  const point = $derived(pointNoun(target));
  const isSweep = $derived(session.job === 'field');
  const { action, links = [], ...guidance } = $derived(nextMove(session));
  const statusOf = (each: ViewState): StepStatus =>
    isSweep && each.status === 'no-board' ? { tone: 'pass', text: 'Scene' } : describeView(each, target);
</script>

<Step {...guidance} activity={session.activity('import', 'detection')}>
  {#snippet actions()}
    {#if action === 'resume'}<ResumeImport {session} />
    {:else if action === 'fix board'}<FixBoard {session} />
    {:else if action === 'search'}
      <button class="button primary" onclick={() => session.start('detection')}>Find the board</button>
    {/if}
    {#each links as link (link.label)}<NextLink {session} {...link} />{/each}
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
        {#if view.reason}{isSweep && view.status === 'no-board'
            ? view.name
            : view.reason}{:else if view.status === 'tracked'}<Key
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
    <ImageSizeFields {session} />
    {#if live}{@render live()}{:else}<SourcePicker {session} title="Live capture" />{/if}
    <Section title="Views">
      <div class="pair">
        <ImportButton sessionId={session.id} folder primary={views.length === 0 && !action} /><ImportButton
          sessionId={session.id}
        />
      </div>
      {#if views.length > 0}
        <Figures
          rows={[
            ['With a board', isSweep && usableViews === 0 ? null : `${usableViews} of ${views.length}`],
            [session.settings.board ? 'Target' : 'Recognised', target && (named ? targetName(target) : 'Checkerboard')],
            ['Seen as', (coded && codedRemarks(coded).join(', ')) || null],
            [
              point === 'corner' ? 'Inner corners' : `${capitalized(point)}s`,
              session.state.mixedSizes ? 'Several sizes' : board && formatSize(board),
            ],
            ['Image size', imageSize && `${formatSize(imageSize)} px`],
          ]}
        />
        {#if views.some(({ pixels }) => pixels.length > 0)}<Switch
            label="Show the {point}s of all views"
            checked={showCoverage}
            onchange={(checked) => (showCoverage = checked)}
          />{/if}
      {/if}
      <Notices items={warnings} />
    </Section>
    {#if view}
      <Section title={view.name}>
        {#if !isSweep || view.status === 'skipped'}
          <p class="muted">
            {view.reason ??
              `${statusOf(view).text}${view.status === 'partial' && view.otherBoards.length === 0 ? ', from the part of the board that shows' : ''}.`}
          </p>
        {/if}
        {#if view.photoSize}<a class="button" href={pictureUrl(view.id, 'original')} download>
            <Download /> Original
          </a>{/if}
      </Section>
    {/if}
    {#if !frameSplit && !isSweep && session.state.rigId === null && views.some(({ photoSize }) => photoSize)}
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
