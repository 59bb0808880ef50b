// Imports that do not get to their end.
import { randomBytes, randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync } from 'node:fs';
import { request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { startLab } from '../../electron/api/server.ts';
import { Lab } from '../../electron/lab/lab.ts';
import { exportSession } from '../../electron/transfer/export.ts';
import { importSession } from '../../electron/transfer/import.ts';
import { serve } from '../support/app.ts';
import { clientOf } from '../support/lab.ts';
import { renderPhotos } from '../support/photos.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
const lab = await startLab({ dataDir: scratch.path('data') });
const { send, json, settled, run } = clientOf(lab.url);
const photos = renderPhotos('pinhole', 5).map((png, i) => ({ name: `${i}.png`, bytes: png.length, png }));
afterAll(() => lab.close());

/** Promises all the photos, and sends some. The reply is still open. */
async function begin(client, id, sent) {
  const files = photos.map(({ name, bytes }) => ({ name, bytes }));
  const reply = await client.send('POST', 'imports', [{ sessionId: id, files }]);
  for (const { name, png } of sent) await client.send('POST', `sessions/${id}/files?name=${name}`, png);
  return reply;
}

const missingOf = async (id) => (await settled(id)).missingFiles.map(({ name }) => name);

describe('photos', () => {
  test('are missing once their sender has gone, on the result and in a copy too, until they come', async () => {
    const { id } = await json('POST', 'sessions', {});
    const reply = await begin({ send }, id, photos.slice(0, 3));
    expect(await missingOf(id)).toEqual([]);
    await reply.body.cancel();
    await expect.poll(() => missingOf(id)).toEqual(['3.png', '4.png']);
    expect((await json('GET', 'sessions'))[0].missingFileCount).toBe(2);

    await run(id, 'calibration');
    expect(await (await send('GET', `sessions/${id}/certificate?format=html`)).text()).toMatch(/cut short, so 2 files/);
    const file = Buffer.from(await (await send('GET', `sessions/${id}/session.boresight`)).arrayBuffer());
    const copy = (await json('POST', 'sessions/import?name=a.boresight', file)).id;
    expect(await missingOf(copy)).toEqual(['3.png', '4.png']);
    await send('DELETE', `imports/${copy}`);
    expect(await missingOf(copy)).toEqual([]);

    await (await begin({ send }, id, photos)).body.cancel();
    expect(await settled(id)).toMatchObject({ usableViews: 5, missingFiles: [], warnings: [] });
  });

  test('are missing after the lab is killed', async () => {
    const killed = await serve(scratch.path('killed'));
    await clientOf(killed.url).json('POST', 'sessions', {});
    await begin(clientOf(killed.url), 1, photos.slice(0, 1));
    await killed.stop('SIGKILL');
    const reopened = Lab.own(scratch.path('killed'));
    expect([reopened.views.list(1).length, reopened.missingFiles(1).length]).toEqual([1, 4]);
    await reopened.close();
  });

  test('a file that is refused for its own fault is not missing', async () => {
    const { id } = await json('POST', 'sessions', {});
    const reply = await send('POST', 'imports', [
      { sessionId: id, files: ['a.csv', 'b.csv'].map((name) => ({ name, bytes: 8 })) },
    ]);
    expect((await send('POST', `sessions/${id}/files?name=a.csv`, Buffer.from('nonsense'))).status).toBe(400);
    await reply.body.cancel();
    await expect.poll(() => missingOf(id)).toEqual(['b.csv']);
  });
});

describe('a session file', () => {
  const arrivals = () => json('GET', 'imports/session-files');
  const uploads = () => readdirSync(scratch.path('data')).filter((name) => name.includes('upload'));
  async function sendHalf() {
    const key = randomUUID();
    const url = `${lab.url}api/sessions/import?name=big.boresight&key=${key}`;
    const upload = request(url, { method: 'POST', headers: { 'Content-Length': 2e6 } }).on('error', () => {});
    onTestFinished(() => upload.destroy());
    upload.write(Buffer.alloc(1e6));
    await expect.poll(arrivals).toEqual([{ key, name: 'big.boresight', share: 0.15, failure: null }]);
    return { key, upload };
  }

  test('shows how far its upload is, and says when that is cut short', async () => {
    const { key, upload } = await sendHalf();
    upload.destroy();
    await expect.poll(arrivals).toMatchObject([{ failure: expect.stringMatching(/^big.boresight: .*cut short/) }]);
    await send('DELETE', `imports/session-files/${key}`);
    expect([await arrivals(), uploads()]).toEqual([[], []]);
  });

  test('can be cancelled during its upload', async () => {
    const { key, upload } = await sendHalf();
    await send('DELETE', `imports/session-files/${key}`);
    upload.write(Buffer.alloc(1e5));
    await expect.poll(uploads).toEqual([]);
    expect(await arrivals()).toEqual([]);
  });

  test('can be cancelled while it is unpacked, and leaves nothing', async () => {
    const own = new Lab(scratch.path('own'));
    const id = own.sessions.create({});
    for (let i = 0; i < 4; i++) own.views.addPhoto(id, `${i}.png`, randomBytes(100));
    const path = scratch.write('four.boresight', await buffer(exportSession(own, id)));
    const [controller, shares] = [new AbortController(), []];
    const onProgress = (share) => shares.push(share) === 3 && controller.abort();
    await expect(importSession(own, path, 'four', { signal: controller.signal, onProgress })).rejects.toThrow(
      /cancelled/,
    );
    expect(shares).toEqual([0, 0.25, 0.5]);
    expect(() => own.sessions.get(id + 1)).toThrow(/no such/);
    await own.close();

    expect((await settled(await lab.openSessionFile(path))).views).toHaveLength(4);
  });
});

test('the folders of videos that were being imported are cleared, and the user’s own are not', async () => {
  const files = ['video-Ab12cd/video', 'boresight-upload-x/upload', 'video-201224/unit.mp4', 'videos/video'];
  for (const file of files) {
    mkdirSync(scratch.path('leftovers', file, '..'), { recursive: true });
    scratch.write(`leftovers/${file}`, 'x');
  }
  await Lab.own(scratch.path('leftovers')).close();
  expect(readdirSync(scratch.path('leftovers')).filter((name) => !name.startsWith('boresight.'))).toEqual([
    'video-201224',
    'videos',
  ]);
});
