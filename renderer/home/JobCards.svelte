<script lang="ts">
  import { Aperture, Boxes, Crosshair, Rotate3d } from '@lucide/svelte';
  import { JOB_TITLES, JOBS } from '../../core/assess/conformity/jobs.ts';
  import { attempt } from '../lib/toasts.svelte.ts';
  import { startJob } from '../session/units.ts';

  const CARDS = {
    lens: { icon: Aperture, about: 'Focal length and distortion of a lens or fisheye, from a printed board.' },
    mirror: { icon: Crosshair, about: 'Bring a mirror onto its lens’s axis, and calibrate the two together.' },
    rig: { icon: Boxes, about: 'Baseline and rotation of two to eight cameras that are fixed together.' },
    field: { icon: Rotate3d, about: 'Turn the camera on the spot, over any scene with detail.' },
  };
</script>

<div class="jobs">
  {#each JOBS as job (job)}
    {@const { icon: Icon, about } = CARDS[job]}
    <button class="stack" onclick={() => attempt(() => startJob(job))}>
      <span class="icon"><Icon strokeWidth={1.5} /></span>
      <strong>{JOB_TITLES[job]}</strong>
      <span class="muted">{about}</span>
    </button>
  {/each}
</div>

<style>
  .jobs {
    display: grid;
    grid-template-columns: repeat(4, minmax(0, 1fr));
    gap: var(--space-4);
  }
  button {
    gap: var(--space-1);
    padding: var(--space-4);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
    background: var(--panel);
    text-align: left;
  }
  button:hover {
    border-color: var(--accent);
  }
  .icon {
    color: var(--accent);
    font-size: var(--text-xl);
    line-height: 1;
  }
  strong {
    font-size: var(--text-l);
  }
</style>
