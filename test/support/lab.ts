import { expect, vi } from 'vitest';
import { readPacket } from '../../renderer/live/packet.ts';
import { senderTo } from './app.ts';

/** Calls to a running lab's routes. */
export function clientOf(url) {
  const send = senderTo(url);
  const json = async (method, path, body) => (await send(method, path, body)).json();
  /** The session's state, once no job is running. */
  const settled = async (id) => {
    const isIdle = async () =>
      Object.values((await json('GET', `sessions/${id}`)).jobs).every(({ state }) => state !== 'running');
    await vi.waitUntil(isIdle, { timeout: 120_000 });
    return json('GET', `sessions/${id}`);
  };
  const run = async (id, kind) => {
    await send('POST', `sessions/${id}/jobs/${kind}`);
    return settled(id);
  };
  const frame = async (id, purpose = 'capture') =>
    readPacket(await (await send('POST', `live/${id}/frame?purpose=${purpose}`)).arrayBuffer());
  /** Asks for frames, as the window does, until a report satisfies `test`. */
  const framesUntil = async (id, test, purpose = 'capture') => {
    for (let count = 0; count < 3000; count++) {
      const { report } = await frame(id, purpose);
      if (test(report)) return report;
    }
    throw new Error('No frame satisfied the test.');
  };
  /** Starts a source in a new session, and resolves with that session's id. */
  const goLive = async (source) => {
    const { id } = await json('POST', 'sessions', {});
    expect(await json('PUT', `live/${id}`, source)).toEqual({});
    return id;
  };
  return { frame, framesUntil, goLive, send, json, settled, run };
}
