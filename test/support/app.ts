// Runs the built product as a user does.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

export const ROOT = join(import.meta.dirname, '..', '..');
export const LAUNCHER = join(ROOT, 'bin', 'boresight.js');

export function boresight(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [LAUNCHER, ...args], {
    encoding: 'utf8',
    maxBuffer: 1e8,
  });
  return { status, stdout, stderr };
}

export function boresightJson(...args) {
  const { status, stdout, stderr } = boresight(...args, '--json');
  if (status !== 0) throw new Error(`Exit status ${status}: ${stderr}`);
  return JSON.parse(stdout);
}

/** `stop` resolves with the exit status. With no signal it closes the channel to the lab, which works on Windows too. */
export async function serve(dataDir, env = {}, [program, ...first] = [process.execPath, LAUNCHER]) {
  const child = spawn(program, [...first, 'serve', '--json', '--data-dir', dataDir], {
    stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
    env: { ...process.env, ...env },
  });
  const exited = once(child, 'exit');
  const [line] = await once(createInterface(child.stdout), 'line');
  if (JSON.parse(line).error) throw new Error(JSON.parse(line).error);
  const stop = async (signal) => {
    if (signal) child.kill(signal);
    else if (child.connected) child.disconnect();
    return (await exited)[0];
  };
  return { url: JSON.parse(line).url, pid: child.pid, stop };
}

export async function launchBrowser(executablePath, args = []) {
  // It is slow to load, and most tests need no browser.
  const { chromium } = await import('playwright-core');
  return chromium.launch({
    executablePath,
    args: ['--disable-background-networking', '--enable-unsafe-swiftshader', ...args],
  });
}

/** `problems` collects script errors, breaches of the content policy, and requests to anywhere but the lab. */
export async function openPage(browser, url, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, colorScheme: 'dark', ...options });
  const problems = [];
  page.setDefaultTimeout(90_000);
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => /Content Security Policy/i.test(message.text()) && problems.push(message.text()));
  await page.addInitScript(
    "addEventListener('securitypolicyviolation', (e) => console.error('Content Security Policy:', e.blockedURI))",
  );
  page.on(
    'request',
    (request) => /^(http:\/\/127\.0\.0\.1:|blob:|data:)/.test(request.url()) || problems.push(request.url()),
  );
  await page.goto(url);
  return { page, problems };
}

/** A real drop, through the browser's own input, so that folders arrive as they do from a file manager. */
export async function dropPaths(page, files) {
  const session = await page.context().newCDPSession(page);
  // A drag that comes over a new element only enters it, and that may be one which the page has just drawn.
  for (const type of ['dragEnter', 'dragOver', 'dragOver', 'drop']) {
    await session.send('Input.dispatchDragEvent', {
      type,
      x: 600,
      y: 400,
      data: { items: [], files, dragOperationsMask: 1 },
    });
  }
}

export function openStep(page, name) {
  return page
    .getByRole('navigation')
    .getByRole('link', { name: new RegExp(`^${name}`) })
    .click();
}

/** From Home. */
export async function simulate(page, name) {
  await page.getByRole('button', { name: 'Try the simulator' }).click();
  await page.getByRole('dialog').getByRole('button', { name, exact: true }).click();
}

export function goHome(page) {
  return page.getByRole('link', { name: 'Home', exact: true }).click();
}

/** From Home: a lens's Capture, live from the first camera or from the source of that name. */
export async function captureLive(page, source) {
  await page.getByRole('button', { name: /^Calibrate a lens/ }).click();
  await Promise.all([page.waitForResponse(/live\/cameras/), openStep(page, 'Capture')]);
  await page
    .getByLabel('Source')
    .getByRole('option')
    .filter({ hasNotText: /^(Network|Simulated)/ })
    .first()
    .waitFor({ state: 'attached' });
  if (source) await page.getByLabel('Source').selectOption({ label: source });
  await page.getByRole('button', { name: 'Go live' }).click();
}

export async function adjustLive(page) {
  await openStep(page, 'Adjust');
  await page.getByRole('button', { name: 'Adjust live' }).click();
}

/** Sends JSON, or bytes, to a running lab's routes. */
export function senderTo(url) {
  return (method, path, body) => {
    const raw = body instanceof Uint8Array;
    const headers = raw || !body ? {} : { 'Content-Type': 'application/json' };
    return fetch(`${url}api/${path}`, { method, headers, body: raw ? body : JSON.stringify(body) });
  };
}
