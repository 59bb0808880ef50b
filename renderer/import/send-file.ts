// Brings one file to the lab.
import { messageOf } from '../../core/base/errors.ts';
import { VIDEO_FILE_NAME } from '../../core/base/file-names.ts';
import type { PendingFile } from '../../electron/store/pending-files.ts';
import { api, byId, jsonOf } from '../lib/client.ts';
import type { WindowDecoder } from './window-decoder.ts';

/** A file, and how the lab lists it. */
export interface Parcel extends PendingFile {
  file: File;
}

const imports = api.imports[':id'];

async function* linesOf({ body }: { body: ReadableStream<Uint8Array> | null }): AsyncGenerator<string> {
  const [reader, decoder] = [body?.getReader(), new TextDecoder()];
  let rest = '';
  for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read()) {
    const lines = (rest + decoder.decode(chunk.value)).split('\n');
    rest = lines.pop() ?? '';
    yield* lines;
  }
}

/** A video that cannot be read at all is refused, and not left as missing. */
async function openInWindow(sessionId: number, { file, name, bytes }: Parcel, advice: string): Promise<WindowDecoder> {
  const { Undecodable, WindowDecoder } = await import('./window-decoder.ts');
  try {
    return await WindowDecoder.open(file);
  } catch (thrown) {
    await imports.$delete({ ...byId(sessionId), query: { name, bytes: String(bytes) } });
    const cause = thrown instanceof Undecodable ? `${advice} Or save it as an MP4 in H.264.` : messageOf(thrown);
    throw new Error(`${name}: ${cause}`, { cause: thrown });
  }
}

/** Resolves when the lab has had all the frames that it wants. */
async function decodeForLab(sessionId: number, parcel: Parcel, advice: string, signal: AbortSignal): Promise<void> {
  const decoder = await openInWindow(sessionId, parcel, advice);
  const leaving = new AbortController();
  try {
    const { name, bytes, folder, shows } = parcel;
    const wishes = await imports['window-video'].$post(
      { ...byId(sessionId), json: { file: { name, bytes, folder, shows }, ...decoder.header } },
      { init: { signal: AbortSignal.any([signal, leaving.signal]) } },
    );
    for await (const line of linesOf(wishes)) {
      const frame = await decoder.frameAt(Number(line));
      await imports['window-video'].frame.$post(
        { ...byId(sessionId), query: { width: frame ? String(frame.width) : undefined } },
        { init: { body: frame && new Blob([frame.data as Uint8Array<ArrayBuffer>]) } },
      );
    }
  } finally {
    leaving.abort();
    decoder.close();
  }
}

/** Resolves with whether the session had all of it already. */
export async function sendFile(sessionId: number, parcel: Parcel, signal: AbortSignal): Promise<boolean> {
  const { file, name, shows } = parcel;
  const target = { ...byId(sessionId), query: { name, shows } };
  if (VIDEO_FILE_NAME.test(name)) {
    const { advice } = await jsonOf(api.live.cameras.$get());
    if (advice) await decodeForLab(sessionId, parcel, advice.video, signal);
    else await api.sessions[':id'].video.$post(target, { init: { body: file, signal } });
    return false;
  }
  const bytes = await file.arrayBuffer().catch(() => Promise.reject(new Error(`${name}: The file could not be read.`)));
  return (await jsonOf(api.sessions[':id'].files.$post(target, { init: { body: new Blob([bytes]) } }))).added === 0;
}
