import { chmodSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { randomBytes } from 'node:crypto';
import { describe, expect, test, vi } from 'vitest';
import { explain } from '../../electron/failures.ts';
import { Lab } from '../../electron/lab/lab.ts';
import { DATABASE_NAME, openDatabase } from '../../electron/store/database.ts';
import { SessionStore } from '../../electron/store/sessions.ts';
import { ViewStore } from '../../electron/store/views.ts';
import { WorkerPool } from '../../electron/workers/pool.ts';
import { boresight, LAUNCHER, serve } from '../support/app.ts';
import { clientOf } from '../support/lab.ts';
import { scratchFolder } from '../support/scratch.ts';
import { soak } from '../support/soak.ts';

const scratch = scratchFolder();
const posix = process.platform !== 'win32';

test('killed during import, capture and solving, the lab loses nothing that it called saved', async () => {
  const { views, results } = await soak(scratch.path('soak'), 6);
  expect(views).toBeGreaterThanOrEqual(12);
  expect(results).toBeGreaterThanOrEqual(2);
});

test('a second lab on one folder is refused, until the first has died', async () => {
  const first = await serve(scratch.path('shared'));
  const { status, stderr } = boresight('serve', '--data-dir', scratch.path('shared'));
  expect([status, stderr]).toEqual([1, expect.stringContaining('already running')]);
  await clientOf(first.url).json('POST', 'sessions', { name: 'Mine' });
  expect(boresight('session', 'list', '--data-dir', scratch.path('shared')).stdout).toContain('Mine');
  await first.stop('SIGKILL');
  expect(await (await serve(scratch.path('shared'))).stop()).toBe(0);
});

describe('a full disk', () => {
  test('is named, and the session goes on once there is room', () => {
    const db = openDatabase(scratch.path('full'));
    const [id, views] = [new SessionStore(db).create({}), new ViewStore(db)];
    views.addPhoto(id, 'first', randomBytes(1e5));
    db.pragma(`max_page_count = ${db.pragma('page_count', { simple: true })}`);
    const add = vi.fn(() => views.addPhoto(id, 'second', randomBytes(1e5)));
    expect(add).toThrow();
    expect(explain(add.mock.results[0].value)).toMatch(/^The disk is full/);
    db.pragma('max_page_count = 100000');
    add();
    expect(views.list(id).map(({ name }) => name)).toEqual(['first', 'second']);
    db.close();
  });

  test.runIf(posix)('refuses the file that does not fit, and keeps those before it', async () => {
    const limited = ['sh', '-c', 'ulimit -f 4000; exec "$@"', 'sh', process.execPath, LAUNCHER];
    const lab = await serve(scratch.path('limited'), {}, limited);
    const { json } = clientOf(lab.url);
    const { id } = await json('POST', 'sessions', {});
    expect(await json('POST', `sessions/${id}/files?name=a.png`, randomBytes(1e5))).toEqual({ added: 1 });
    expect((await json('POST', `sessions/${id}/files?name=b.png`, randomBytes(5e6))).error).toMatch(/is full.*safe/);
    await lab.stop('SIGKILL');
    const reopened = Lab.own(scratch.path('limited'));
    expect(reopened.views.list(id).map(({ name }) => name)).toEqual(['a.png']);
    await reopened.close();
  });
});

test.runIf(posix)('a read-only folder is named, and left as it was', async () => {
  const folder = scratch.path('read-only');
  await Lab.own(folder).close();
  const contents = () => readdirSync(folder).map((name) => [name, readFileSync(`${folder}/${name}`)]);
  const before = contents();
  for (const [name] of before) chmodSync(`${folder}/${name}`, 0o444);
  chmodSync(folder, 0o555);
  chmodSync(scratch.path(), 0o755);
  // Root may write anywhere.
  const isRoot = process.geteuid() === 0;
  if (isRoot) process.seteuid(65534);
  try {
    expect(() => Lab.own(folder)).toThrow(/read-only.*--data-dir/);
  } finally {
    if (isRoot) process.seteuid(0);
    chmodSync(folder, 0o755);
  }
  expect(contents()).toEqual(before);
});

test('damage deep in a database is named when it is met, and the rest still opens', async () => {
  const folder = scratch.path('rotten');
  const lab = new Lab(folder);
  const id = lab.sessions.create({ name: 'Kept' });
  lab.views.addPhoto(id, 'a.png', Buffer.alloc(1e6, 7));
  await lab.close();
  const bytes = readFileSync(`${folder}/${DATABASE_NAME}`);
  writeFileSync(`${folder}/${DATABASE_NAME}`, bytes.fill(0xff, 500 * 1024, 600 * 1024));
  const running = await serve(folder);
  const { json } = clientOf(running.url);
  expect((await json('GET', 'views/1/original')).error).toMatch(/database is damaged/);
  expect(await json('GET', 'sessions')).toMatchObject([{ settings: { name: 'Kept' } }]);
  await running.stop();
  expect(readFileSync(`${folder}/${DATABASE_NAME}`).equals(bytes)).toBe(true);
});

test('a worker that dies fails its own task, and the next runs', async () => {
  const pool = new WorkerPool(1);
  const input = { bytes: Buffer.from('x'), board: null, withThumbnail: false };
  await pool.run('detect', input);
  const doomed = pool.run('dictionary', '4X4_50').catch(explain);
  await (await pool.piscina).threads[0].terminate();
  expect(await doomed).toMatch(/^A worker crashed/);
  expect((await pool.run('detect', input)).error).toMatch(/damaged/);
  await pool.close();
});

test('a request past its limit is refused', async () => {
  const lab = await serve(scratch.path('limits'));
  const response = await clientOf(lab.url).send('POST', 'sessions', { name: 'x'.repeat(9e6) });
  expect([response.status, await response.json()]).toEqual([413, { error: 'The request is larger than 8 MB.' }]);
  await lab.stop();
});

test('what a killed lab left half done is cleared away', async () => {
  const folder = scratch.path('leftovers');
  const killed = new Lab(folder);
  const id = killed.sessions.create({});
  killed.sessions.setUnfinished(id);
  expect(killed.sessions.list()).toEqual([]);
  await killed.close();
  mkdirSync(`${folder}/boresight-upload-1`);
  const lab = Lab.own(folder);
  expect(() => lab.sessions.get(id)).toThrow(/no such/);
  expect(readdirSync(folder)).not.toContain('boresight-upload-1');
  await lab.close();
});
