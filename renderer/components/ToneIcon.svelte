<script lang="ts">
  import { CircleCheck, CircleDashed, History, LoaderCircle, OctagonX, TriangleAlert } from '@lucide/svelte';
  import type { Tone } from '../lib/tones.ts';

  interface Props {
    tone: Tone;
  }
  const { tone }: Props = $props();
  const ICONS = {
    pass: CircleCheck,
    caution: TriangleAlert,
    fail: OctagonX,
    busy: LoaderCircle,
    stale: History,
    idle: CircleDashed,
  };
  const Icon = $derived(ICONS[tone]);
</script>

<span class={tone}><Icon /></span>

<style>
  span {
    display: inline-flex;
    color: var(--muted);
  }
  .pass {
    color: var(--pass);
  }
  .caution,
  .stale {
    color: var(--caution);
  }
  .fail {
    color: var(--fail);
  }
  .busy {
    color: var(--accent);
    animation: turn 1s linear infinite;
  }
  @keyframes turn {
    to {
      rotate: 1turn;
    }
  }
</style>
