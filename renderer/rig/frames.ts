import { compareNames } from '../../core/base/text.ts';
import { frameNames } from '../../core/estimate/rig/frame-names.ts';
import type { ViewState } from '../../electron/results/state.ts';
import type { OpenSession } from '../session/open-session.svelte.ts';

export interface Frame {
  name: string;
  /** For each camera. */
  views: (ViewState | undefined)[];
}

export function framesOf({ cameras, settings }: OpenSession): Frame[] {
  const names = frameNames(
    cameras.map(({ views }) => views.map(({ name }) => name)),
    settings.pairing,
  );
  return [...new Set(names.flat())]
    .sort(compareNames)
    .map((name) => ({ name, views: cameras.map(({ views }, camera) => views[names[camera].indexOf(name)]) }));
}

export function boardsIn({ views }: Frame): number {
  return views.filter((view) => view?.pixels.length).length;
}

export function selectedOf<T extends { name: string }>(frames: readonly T[], session: OpenSession): T | undefined {
  return frames.find(({ name }) => name === session.selectedFrame) ?? frames.at(0);
}
