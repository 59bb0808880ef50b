<script lang="ts">
  import { ArrowRight } from '@lucide/svelte';
  import { stepHref } from '../lib/route.svelte.ts';
  import type { OpenSession } from './open-session.svelte.ts';
  import type { StepName } from './step-names.ts';

  interface Props {
    session: OpenSession;
    step: StepName;
    label: string;
    primary?: boolean;
  }
  const { session, step, label, primary = true }: Props = $props();
</script>

<a class="button" class:primary href={stepHref(session.id, step)}>{label} <ArrowRight /></a>
