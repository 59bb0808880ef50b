<!-- The job of a session, and the spec that judges it. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import { JOB_NOUNS, JOB_TITLES, JOBS, type Job } from '../../core/assess/conformity/jobs.ts';
  import type { Spec } from '../../core/assess/conformity/spec.ts';
  import { STANDARD_SPECS } from '../../core/assess/conformity/standard-specs.ts';
  import type { SavedSpec } from '../../electron/store/specs.ts';
  import Section from '../components/Section.svelte';
  import Select from '../components/Select.svelte';
  import { followSpecs } from '../lib/lab-events.svelte.ts';
  import { batchHref, route, specHref, stepHref } from '../lib/route.svelte.ts';
  import { attempt } from '../lib/toasts.svelte.ts';
  import type { OpenSession } from '../session/open-session.svelte.ts';
  import { JOB_STEPS, VIEWS_STEP } from '../session/step-names.ts';
  import { listSpecs, saveAsNew } from './spec-files.ts';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  let all = $state.raw<SavedSpec[]>([]);
  const own = $derived(session.settings.spec);
  const saved = $derived(all.filter(({ spec }) => spec.job === session.job));
  const original = $derived(saved.find(({ spec }) => spec.name === own?.name));
  const isOutdated = $derived(original && JSON.stringify(original.spec) !== JSON.stringify(own));
  const value = $derived(!own ? 'standard' : original && !isOutdated ? String(original.id) : 'own');
  const options = $derived([
    ['standard', STANDARD_SPECS[session.job].name] as const,
    ...(own && value === 'own' ? [['own', `${own.name} (this unit’s copy)`] as const] : []),
    ...saved.map(({ id, spec }) => [String(id), spec.name] as const),
  ]);

  onMount(() => followSpecs(async () => void (all = await listSpecs())));

  function choose(choice: string): void {
    if (choice !== 'own') session.update({ spec: saved.find(({ id }) => String(id) === choice)?.spec ?? null });
  }

  function chooseJob(job: Job): void {
    session.update({ job });
    const step = route.current.page === 'session' && route.current.step;
    if (!step || !JOB_STEPS[job].includes(step)) location.hash = stepHref(session.id, VIEWS_STEP[job]);
  }

  /** All that this unit was measured with, so that the next needs no setting up. */
  function specOfSession(): Spec {
    const { job, settings, spec } = session;
    const camera = session.cameras.at(0) ?? session;
    const { target, mixedSizes, imageSize } = camera.state;
    const isOneSize = session.cameras.every(({ state }) => String(state.imageSize) === String(imageSize));
    const hasOneBoard = job !== 'field' && !mixedSizes && !settings.separateBoards;
    return {
      ...spec,
      name: own?.name ?? (settings.camera.trim() || `${JOB_NOUNS[job]} spec`),
      imageSize: (isOneSize && imageSize) || undefined,
      target: (hasOneBoard && (settings.board ?? target)) || undefined,
      squareMm: settings.squareMm ?? undefined,
      squareHeightMm: (settings.squareMm && settings.squareHeightMm) || undefined,
      pixelSizeUm: camera.settings.pixelSizeUm ?? undefined,
      model: camera.settings.model === 'auto' ? undefined : camera.settings.model,
      mirror: (job === 'mirror' && settings.mirror) || undefined,
    };
  }

  async function saveAsSpec(): Promise<void> {
    location.hash = specHref((await saveAsNew(own ?? specOfSession())).id);
  }
</script>

<Section title="Spec">
  {#if session.job !== 'rig' && session.state.rigId === null}
    <Select
      label="Job"
      value={session.job}
      options={JOBS.filter((job) => job !== 'rig').map((job) => [job, JOB_TITLES[job]] as const)}
      onchange={chooseJob}
    />
  {/if}
  <Select label="Judged by" {value} {options} onchange={choose} />
  {#if isOutdated}
    <p class="note">The saved spec has changed. This unit keeps its copy, unless you choose the saved one.</p>
  {:else if !own}
    <p class="note">
      {session.job === 'mirror'
        ? 'It holds the mirror to the check’s tolerances.'
        : 'It asks only that the calibration be sound.'}
      For limits of your own, save a spec.
    </p>
  {/if}
  <div class="pair">
    {#if original}<a class="button" href={specHref(original.id)}>Edit the spec</a>
    {:else}<button class="button" onclick={() => attempt(saveAsSpec)}>Save as a spec</button>{/if}
    <a class="button" href={batchHref(session.spec)}>All its units</a>
  </div>
</Section>
