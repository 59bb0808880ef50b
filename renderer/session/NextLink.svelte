<script lang="ts">
  import { ArrowRight } from '@lucide/svelte';
  import type { Job } from '../../core/assess/conformity/jobs.ts';
  import { stepHref } from '../lib/route.svelte.ts';
  import type { OpenSession } from './open-session.svelte.ts';
  import type { StepName } from './step-names.ts';

  interface Props {
    session: OpenSession;
    step: StepName;
    label: string;
    primary?: boolean;
    /** The step is one of this job, which the session then takes up. */
    job?: Job;
  }
  const { session, step, label, primary = true, job }: Props = $props();
</script>

<a class="button" class:primary href={stepHref(session.id, step)} onclick={() => job && session.update({ job })}>
  {label}
  <ArrowRight />
</a>
