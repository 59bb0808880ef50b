import { dictionaryOf, type CodedTarget } from '../../core/targets/coded.ts';
import type { Dictionary, DictionaryName } from '../../core/targets/dictionaries.ts';
import { asPrinted } from '../../core/targets/layout.ts';
import { api, jsonOf } from '../lib/client.ts';
import { attempt } from '../lib/toasts.svelte.ts';

/** The dictionaries that the lab has sent. They come from OpenCV, which the window does not load. */
let received = $state.raw<Partial<Record<DictionaryName, Dictionary>>>({});

export function requestMarkers(target: CodedTarget): void {
  const dictionary = dictionaryOf(target);
  if (received[dictionary]) return;
  void attempt(async () => {
    const route = api.targets.markers[':dictionary'];
    const { bitsAcross, markers } = await jsonOf(route.$get({ param: { dictionary } }));
    received = { ...received, [dictionary]: { bitsAcross, markers: markers.map((bits) => Uint8Array.from(bits)) } };
  });
}

export function markersOf(target: CodedTarget): Dictionary | undefined {
  const dictionary = received[dictionaryOf(target)];
  return dictionary && asPrinted(target, dictionary);
}
