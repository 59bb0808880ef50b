import { expect } from 'vitest';

/** Calls to a running lab's routes. */
export function clientOf(url) {
  const send = (method, path, body) => {
    const raw = body instanceof Uint8Array;
    const headers = raw || !body ? {} : { 'Content-Type': 'application/json' };
    return fetch(`${url}api/${path}`, { method, headers, body: raw ? body : JSON.stringify(body) });
  };
  const json = async (method, path, body) => (await send(method, path, body)).json();
  /** The session's state, once no job is running. */
  const settled = async (id) => {
    await expect
      .poll(async () =>
        Object.values((await json('GET', `sessions/${id}`)).jobs).some(({ state }) => state === 'running'),
      )
      .toBe(false);
    return json('GET', `sessions/${id}`);
  };
  const run = async (id, kind) => {
    await send('POST', `sessions/${id}/jobs/${kind}`);
    return settled(id);
  };
  return { send, json, settled, run };
}
