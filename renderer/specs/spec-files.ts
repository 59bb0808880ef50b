// Saving specs in the lab, from a file or from a starting point.
import type { Spec } from '../../core/assess/conformity/spec.ts';
import { naming } from '../../core/base/errors.ts';
import { checkSize, LIMITS } from '../../core/base/limits.ts';
import { decodeText } from '../../core/io/files/text-file.ts';
import { parseSpecFile } from '../../core/io/spec/spec-file.ts';
import type { SavedSpec } from '../../electron/store/specs.ts';
import { api, byId, jsonOf } from '../lib/client.ts';
import { specHref } from '../lib/route.svelte.ts';
import { toasts } from '../lib/toasts.svelte.ts';

const routes = api.specs[':id'];

export function listSpecs(): Promise<SavedSpec[]> {
  return jsonOf(api.specs.$get());
}

export function replaceSpec(id: number, json: Spec): Promise<unknown> {
  return routes.$put({ ...byId(id), json });
}

/** Under a name that no other has. */
export async function saveAsNew(wanted: Spec): Promise<SavedSpec> {
  const taken = (await listSpecs()).map(({ spec }) => spec.name);
  let { name } = wanted;
  for (let copy = 2; taken.includes(name); copy++) name = `${wanted.name.slice(0, 190)} ${copy}`;
  const spec = { ...wanted, name };
  return { spec, ...(await jsonOf(api.specs.$post({ json: spec }))) };
}

/** One that is damaged counts too, so that the reader can say what is wrong with it. */
export async function isSpecFile(file: File): Promise<boolean> {
  if (!/\.json$/i.test(file.name) || file.size > LIMITS.documentBytes) return false;
  try {
    return /boresight-spec|"limits"/.test(decodeText(new Uint8Array(await file.arrayBuffer())));
  } catch {
    return false;
  }
}

/** A spec of the same name is taken to be an earlier version of it. A session that the file was dropped on gets it. */
export async function importSpec(file: File, sessionId: number | null = null): Promise<void> {
  naming(file.name, () => checkSize(file.size, LIMITS.documentBytes));
  const bytes = new Uint8Array(await file.arrayBuffer());
  const spec = naming(file.name, () => parseSpecFile(bytes));
  const earlier = (await listSpecs()).find((each) => each.spec.name === spec.name);
  const { id } = earlier ?? (await saveAsNew(spec));
  if (earlier && JSON.stringify(earlier.spec) !== JSON.stringify(spec)) {
    await replaceSpec(id, spec);
    const undo = (): Promise<unknown> => replaceSpec(id, earlier.spec);
    toasts.show({ text: `${file.name} has replaced the saved spec “${spec.name}”.`, isCaution: true, undo });
  }
  if (sessionId !== null) await api.sessions[':id'].settings.$patch({ ...byId(sessionId), json: { spec } });
  else location.hash = specHref(id);
}
