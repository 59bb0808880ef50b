<!-- What the certificate says of the unit and of the lab. -->
<script lang="ts">
  import Section from '../components/Section.svelte';
  import TextField from '../components/TextField.svelte';
  import type { OpenSession } from './open-session.svelte.ts';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  const FIELDS = [
    ['serial', 'Serial number', ''],
    ['camera', 'Camera', 'Make and lens'],
    ['operator', 'Operator', ''],
    ['labName', 'Lab', ''],
    ['certificateNumber', 'Certificate number', 'Automatic'],
    ['name', 'Session name', ''],
  ] as const;
</script>

<Section title="Record">
  {#each FIELDS as [field, label, placeholder] (field)}
    <TextField
      {label}
      {placeholder}
      maxLength={field === 'certificateNumber' ? 60 : undefined}
      value={session.settings[field]}
      onchange={(text) => session.update({ [field]: text })}
    />
  {/each}
  <label class="field">
    <span>Notes for the certificate</span>
    <textarea
      class="input"
      maxlength="4000"
      value={session.settings.notes}
      oninput={(event) => session.update({ notes: event.currentTarget.value })}></textarea>
  </label>
</Section>

<style>
  textarea {
    height: 72px;
    padding-block: var(--space-1);
    color: inherit;
    font: inherit;
    resize: vertical;
  }
</style>
