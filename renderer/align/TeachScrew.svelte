<script lang="ts">
  import type { Mount } from '../../core/estimate/alignment/mount.ts';
  import Select from '../components/Select.svelte';
  import TextField from '../components/TextField.svelte';
  import type { Lesson } from './lesson.svelte.ts';

  interface Props {
    lesson: Lesson;
    mount: Mount | null;
    /** Whether the gauge has a reading to learn from. */
    ready: boolean;
  }
  const { lesson, mount, ready }: Props = $props();
  const AMOUNTS = [
    ['0.25', 'A quarter turn'],
    ['0.5', 'Half a turn'],
    ['1', 'One turn'],
    ['2', 'Two turns'],
  ] as const;
  let amount = $state<(typeof AMOUNTS)[number][0]>('1');
  let typed = $state('');
  const nextLetter = $derived(
    Array.from('ABCDEFGHI').find((letter) => !mount?.screws.some(({ name }) => name === letter)) ?? '',
  );

  function teach(): void {
    lesson.start(typed.trim() || nextLetter, Number(amount));
    typed = '';
  }
</script>

<div class="pair">
  <TextField
    label="The screw’s name"
    value={typed}
    placeholder={nextLetter}
    maxLength={40}
    onchange={(name) => (typed = name)}
  />
  <Select label="Turn it by" value={amount} options={AMOUNTS} onchange={(chosen) => (amount = chosen)} />
</div>
<button class="button" disabled={!ready || lesson.stage !== null} onclick={teach}>Teach this screw</button>
