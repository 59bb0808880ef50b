import { getContext, setContext } from 'svelte';

const KEY = Symbol('waiting');

/** Tells the empty places inside a screen that work is under way to fill them. */
export function shareWaiting(isWaiting: () => boolean): void {
  setContext(KEY, isWaiting);
}

export function followWaiting(): () => boolean {
  return getContext<(() => boolean) | undefined>(KEY) ?? (() => false);
}
