import { join } from 'node:path';
import axe from 'axe-core';

/**
 * What axe finds on the screen in either theme, and whatever spills sideways or overlaps. With BORESIGHT_SHOTS, it also saves the
 * screen in that folder, to be looked at.
 */
export async function audit(page, name) {
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(axe.source);
  const faults = [];
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme });
    // Only colours differ between the themes.
    const options = { resultTypes: ['violations'], ...(colorScheme === 'dark' && { runOnly: ['color-contrast'] }) };
    const { violations } = await page.evaluate((given) => globalThis.axe.run(given), options);
    faults.push(...violations.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 160)}`));
    if (process.env.BORESIGHT_SHOTS)
      await page.screenshot({ path: join(process.env.BORESIGHT_SHOTS, `${name} ${colorScheme}.png`) });
  }
  const spills = await page
    .locator('html, aside, nav, header, section')
    .evaluateAll((all) =>
      all
        .filter((each) => each.scrollWidth > each.clientWidth + 1)
        .map((each) => `spills: ${each.tagName} ${each.textContent.slice(0, 60)}`),
    );
  const overlaps = await page.locator('.viewer').evaluateAll((viewers) =>
    viewers.flatMap((viewer) => {
      const [a, b] = [...viewer.querySelectorAll('.chip')].map((chip) => chip.getBoundingClientRect());
      const clipped = [...viewer.querySelectorAll('.legend')].some(
        (legend) => legend.scrollWidth > legend.clientWidth + 1,
      );
      return clipped || (b && a.right > b.left && a.bottom > b.top) ? 'a legend runs into the zoom buttons' : [];
    }),
  );
  return [...faults, ...spills, ...overlaps].map((fault) => `${name}: ${fault}`);
}

/** Reaches a control with Tab alone, as someone with no pointer must. */
export async function tabTo(page, control) {
  await control.waitFor();
  const handle = await control.elementHandle();
  for (let presses = 0; presses < 150; presses++) {
    if (await handle.evaluate((element) => element === element.ownerDocument.activeElement)) return;
    await page.keyboard.press('Tab');
  }
  throw new Error(`Tab does not reach ${control}`);
}
