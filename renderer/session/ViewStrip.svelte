<script lang="ts">
  import type { ViewState } from '../../electron/results/state.ts';
  import Strip from '../components/Strip.svelte';
  import type { OpenSession } from './open-session.svelte.ts';
  import type { StepStatus } from './steps.ts';

  interface Props {
    session: OpenSession;
    caption?: (view: ViewState) => StepStatus;
    newestInSight?: boolean;
  }

  const { session, caption, newestInSight }: Props = $props();
</script>

<Strip
  label="Views"
  items={session.views.map((view) => ({ key: view.id, name: view.name, view, status: caption?.(view) }))}
  selected={session.selectedView?.id}
  onselect={(id) => (session.selectedViewId = id)}
  onremove={() => session.selectedView && session.setRemoved(session.selectedView, true)}
  {newestInSight}
/>
