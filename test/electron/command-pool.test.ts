import { performance } from 'node:perf_hooks';
import { afterEach, expect, test, vi } from 'vitest';
import { CommandPool } from '../../electron/workers/command-pool.ts';
import { renderPhotos } from '../support/photos.ts';

const photos = renderPhotos('fisheye', 2);
afterEach(() => vi.restoreAllMocks());

/** Searches twelve photos, as though each kept the command's thread busy for `photoMs`. */
async function search(threads, photoMs) {
  const pool = new CommandPool(threads);
  let busyMs = 0;
  vi.spyOn(performance, 'eventLoopUtilization').mockImplementation(() => ({ active: busyMs }));
  const grids = await pool.each(Array(6).fill(photos).flat(), async (bytes) => {
    const { grid } = await pool.run('detect', { bytes, board: null });
    busyMs += photoMs;
    return grid;
  });
  const inThreads = (await pool.piscina)?.completed ?? 0;
  await pool.close();
  return { grids, inThreads };
}

test('long work moves to threads on the way, and gives the same corners in the same order', async () => {
  const [short, long] = [await search(2, 100), await search(2, 400)];
  expect(short.inThreads).toBe(0);
  expect(long.inThreads).toBeGreaterThan(6);
  expect(long.inThreads).toBeLessThan(12);
  expect(short.grids).not.toContain(null);
  expect(long.grids).toEqual(short.grids);
});

test('a single thread is the command’s own, however long the work', async () => {
  expect((await search(1, 400)).inThreads).toBe(0);
});
