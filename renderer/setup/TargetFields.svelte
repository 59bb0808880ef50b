<!-- Describes a named target. A description that no board can have stays here, with the reason, and is not saved. -->
<script lang="ts">
  import { capitalized } from '../../core/base/text.ts';
  import { kindOf, type Target } from '../../core/targets/registry.ts';
  import { faultOf, settingOf, withSetting } from '../../core/targets/target.ts';
  import Notices from '../components/Notices.svelte';
  import NumberField from '../components/NumberField.svelte';
  import NumberPair from '../components/NumberPair.svelte';
  import Select from '../components/Select.svelte';

  interface Props {
    target: Target;
    onchange: (changes: { board: Target }) => void;
  }
  const { target, onchange }: Props = $props();
  let refused = $state.raw<Target | null>(null);
  const shown = $derived(refused ?? target);
  const kind = $derived(kindOf(shown));
  const counted = $derived(capitalized(`${kind.words.counted}s`));

  function change(board: Target): void {
    refused = faultOf(board) ? board : null;
    if (!refused) onchange({ board });
  }
</script>

<NumberPair
  labels={[`${counted} across`, `${counted} down`]}
  value={kind.counts(shown)}
  placeholders={kind.counts(shown)}
  wholeRange={kind.countRange}
  onchange={(counts) => counts && change(kind.withCounts(shown, counts))}
/>
{#each kind.settings.filter((setting) => 'choices' in setting) as setting (setting.key)}
  <Select
    label={setting.label}
    value={String(settingOf(shown, setting))}
    options={setting.choices.map((name) => [name, name])}
    onchange={(choice) => change(withSetting(shown, setting, choice))}
  />
{/each}
{#each kind.settings.filter((setting) => 'flag' in setting) as setting (setting.key)}
  <NumberField
    label={setting.label}
    value={Number(settingOf(shown, setting)) || null}
    placeholder={setting.fallback === null ? 'Optional' : undefined}
    onchange={(value) => change(withSetting(shown, setting, value ?? setting.fallback))}
  />
{/each}
{#each kind.settings.filter((setting) => 'wholeRange' in setting) as setting (setting.key)}
  <NumberField
    label={setting.label}
    value={Number(settingOf(shown, setting)) || null}
    placeholder={String(setting.wholeRange[0])}
    wholeRange={setting.wholeRange}
    onchange={(value) => change(withSetting(shown, setting, value ?? setting.wholeRange[0]))}
  />
{/each}
<Notices items={refused ? [`${faultOf(refused)}. This is not saved.`] : []} />
