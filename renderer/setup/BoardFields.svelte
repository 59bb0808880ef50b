<!-- Describes the board, for a session or for a spec. -->
<script lang="ts">
  import type { Job } from '../../core/assess/conformity/jobs.ts';
  import type { Spec } from '../../core/assess/conformity/spec.ts';
  import { capitalized } from '../../core/base/text.ts';
  import { parseTargetFile } from '../../core/io/files/target-file.ts';
  import { MAX_BOARD_SIDE, MIN_BOARD_SIDE } from '../../core/targets/common/lattice.ts';
  import { isNamed, kindOf, TARGET_KINDS, type Target } from '../../core/targets/registry.ts';
  import { USUAL_BOARD } from '../../core/targets/target.ts';
  import type { Settings } from '../../electron/store/settings.ts';
  import FileButton from '../components/FileButton.svelte';
  import NumberField from '../components/NumberField.svelte';
  import NumberPair from '../components/NumberPair.svelte';
  import Select from '../components/Select.svelte';
  import Settled from '../components/Settled.svelte';
  import TargetFields from './TargetFields.svelte';

  type Board = Pick<Settings, 'board' | 'squareMm' | 'squareHeightMm'>;

  interface Props {
    value: Board;
    job: Job;
    /** What the photos show, when no board is stated. */
    recognized?: Target | null;
    /** What it settles cannot be changed here. */
    spec?: Spec | null;
    onchange: (changes: Partial<Board>) => void;
  }
  const { value, job, recognized = null, spec = null, onchange }: Props = $props();
  const AUTOMATIC = 'automatic';
  const WHY_MEASURE: Partial<Record<Job, string>> = {
    rig: 'The baseline is as right as this is. Measure across several squares.',
    mirror: 'The mirror’s pose needs it. Measure across several squares.',
  };
  const { board, squareMm, squareHeightMm } = $derived(value);
  const kind = $derived(kindOf(board ?? recognized ?? USUAL_BOARD));
  /** So that a look at another kind of board loses nothing. */
  const lastOfKind: Partial<Record<string, Target | null>> = {};

  function chooseKind(next: string): void {
    lastOfKind[kind.name] = board ?? recognized;
    const usual = TARGET_KINDS.find(({ name }) => name === next)?.usual ?? USUAL_BOARD;
    onchange({ board: next === AUTOMATIC ? null : (lastOfKind[next] ?? usual) });
  }
</script>

<Settled by={spec?.target}>
  <Select
    label="Kind of board"
    value={board ? kind.name : AUTOMATIC}
    options={[
      [AUTOMATIC, 'Automatic'],
      ...TARGET_KINDS.map(({ name, words }): [string, string] => [name, words.choice]),
    ]}
    onchange={chooseKind}
  />
  {#if isNamed(board)}
    {#key kind}<TargetFields target={board} {onchange} />{/key}
  {:else if !isNamed(recognized)}
    <NumberPair
      labels={['Corners across', 'Corners down']}
      value={board}
      placeholders={recognized ?? ['Automatic', 'Automatic']}
      wholeRange={[MIN_BOARD_SIDE, MAX_BOARD_SIDE]}
      onchange={(size) => onchange({ board: size })}
    />
  {/if}
</Settled>
<Settled by={spec?.squareMm}>
  <NumberField
    label={kind.words.point || isNamed(board)
      ? `${capitalized(kind.words.unit)}, mm`
      : `Side of a ${kind.words.unit}, mm`}
    value={squareMm}
    placeholder={WHY_MEASURE[job] ? '' : 'Optional'}
    onchange={(mm) => onchange({ squareMm: mm })}
  />
  <p class="note">
    {WHY_MEASURE[job] ?? 'It sets the unit of the board’s distance. The calibration does not depend on it.'}
  </p>
  {#if squareMm}
    <NumberField
      label="Height, if not square, mm"
      value={squareHeightMm}
      placeholder="The same"
      onchange={(mm) => onchange({ squareHeightMm: mm })}
    />
  {/if}
</Settled>
{#if !(spec?.target ?? spec?.squareMm)}
  <FileButton
    label="Read a Kalibr target file"
    accept=".yaml,.yml,.json"
    onread={(bytes) => onchange({ squareHeightMm: null, ...parseTargetFile(bytes) })}
  />
{/if}
