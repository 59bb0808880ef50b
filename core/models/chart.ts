import type { CameraModel } from './model.ts';

const NUDGE = 1e-5;
const [origin, nudged] = [new Float64Array(16), new Float64Array(16)];

/** Takes the step from `state` to `next` as a straight line in the model's chart instead. What was held stays held. */
export function followChart({ chart, shape }: CameraModel, state: Float64Array, next: Float64Array): void {
  if (!chart) return;
  const size = 4 + shape.length;
  for (let i = 0; i < size; i++) {
    origin[i] = state[i];
    nudged[i] = state[i] + NUDGE * (next[i] - state[i]);
  }
  chart.into(origin);
  chart.into(nudged);
  for (let i = 0; i < size; i++) nudged[i] = origin[i] + (nudged[i] - origin[i]) / NUDGE;
  chart.back(nudged);
  // The bounded parameters are the chart's own coordinates, so they need no bending, and stay exactly within bounds.
  for (let i = 0; i < size; i++) {
    if (next[i] !== state[i] && (i < 4 || shape[i - 4].lower === undefined))
      next[i] = i < 2 ? Math.max(nudged[i], 0.1 * state[i]) : nudged[i];
  }
}
