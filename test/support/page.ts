import { readFileSync } from 'node:fs';
import { expect } from 'vitest';

export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent('download'), page.getByRole('link', { name }).click()]);
  return readFileSync(await file.path());
}

/** The red channel of the rectified picture, once something has been drawn. */
export async function rectifiedPixels(page, painter) {
  const read = () =>
    page.locator(`canvas[data-painter=${painter}]`).evaluate((canvas) => {
      const context = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
      context.drawImage(canvas, 0, 0);
      return [...context.getImageData(0, 0, canvas.width, canvas.height).data.filter((_, i) => i % 4 === 0)];
    });
  await expect.poll(async () => new Set(await read()).size).toBeGreaterThan(100);
  return read();
}

/** Opens the session again as if these jobs stood so, since real ones end before a look. Running ones have no result. */
export async function pretendJobs(page, jobs) {
  await page.unrouteAll({ behavior: 'ignoreErrors' });
  await page.route(/api\/sessions\/\d+$/, async (route) => {
    const state = await (await route.fetch()).json();
    for (const kind in state.results) if (jobs[kind]?.state === 'running') state.results[kind] = [];
    await route.fulfill({ json: { ...state, jobs } });
  });
  await page.reload();
}

/** Undefined on a page that is not a session's. */
export const sessionIdOf = (page) => /sessions\/(\d+)/.exec(page.url())?.[1];
