<script lang="ts">
  import { withError } from '../../core/base/text.ts';
  import { FOCAL_AND_CENTER } from '../../core/camera/models/model.ts';
  import { listedParameters } from '../../core/estimate/intrinsics/describe.ts';
  import type { Calibration } from '../../core/estimate/intrinsics/result.ts';

  interface Props {
    result: Pick<Calibration, 'model' | 'parameters' | 'standardErrors'>;
  }
  const { result }: Props = $props();
</script>

<table aria-label="Parameters">
  <tbody>
    {#each listedParameters(result) as [name, exact] (name)}
      {@const { value, error } = withError(exact, result.standardErrors[name])}
      <tr>
        <th scope="row">{name}{FOCAL_AND_CENTER.some((each) => each === name) ? ', px' : ''}</th>
        <td class="value">{value}</td>
        <td class="muted">{error ? `± ${error}` : 'held'}</td>
      </tr>
    {/each}
  </tbody>
</table>

<style>
  .value {
    padding-right: var(--space-2);
    text-align: right;
  }
  td.muted {
    width: 38%;
  }
</style>
