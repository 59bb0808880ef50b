import { readdirSync, readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { InputError } from '../../core/base/errors.ts';
import { Random } from '../../core/base/math/random.ts';
import { parseTarget } from '../../core/targets/target.ts';
import { startDetection } from '../../electron/lab/detection.ts';
import { Lab } from '../../electron/lab/lab.ts';
import { createRig } from '../../electron/lab/rigs.ts';
import { startSolve } from '../../electron/results/jobs.ts';
import { CALIBRATION } from '../../electron/results/kinds/calibration.ts';
import { sessionState } from '../../electron/results/state.ts';
import { exportSession } from '../../electron/transfer/export.ts';
import { importSession } from '../../electron/transfer/import.ts';
import { boresightJson } from '../support/app.ts';
import { mutate } from '../support/mutate.ts';
import { renderPhotos } from '../support/photos.ts';
import { scratchFolder } from '../support/scratch.ts';
import { unzip, zip } from '../support/zip.ts';

const scratch = scratchFolder();
const [here, there] = ['here', 'there'].map((name) => new Lab(scratch.path(name), 1));
afterAll(() => Promise.all([here.close(), there.close()]));
const fixture = readFileSync(new URL('../fixtures/session-1.boresight', import.meta.url));
const load = (bytes) => importSession(there, scratch.write('in.boresight', bytes), 'in.boresight');
const entries = await unzip(fixture);
const changed = (others) => zip({ ...entries, ...others });

async function withFlippedBit() {
  const bytes = await zip(entries, { compress: false });
  bytes[bytes.indexOf(entries['photos/1']) + 100] ^= 1;
  return bytes;
}

/** The directory at the end has each entry's size 22 bytes before its name. */
async function withUnderstatedSize() {
  const bytes = await changed({ 'photos/1': new Uint8Array(1e7) });
  bytes.writeUInt32LE(1000, bytes.lastIndexOf('photos/1') - 22);
  return bytes;
}

let id;
beforeAll(async () => {
  id = here.sessions.create({ name: '试验 <b>', operator: 'Ана' });
  const views = renderPhotos('pinhole', 7).map((png, i) => here.views.addPhoto(id, `${i}.png`, png));
  startDetection(here, id);
  for (const removed of [false, true]) {
    here.views.setRemoved(id, views[6], removed);
    here.sessions.update(id, {
      marks: [{ name: 'a', place: null, pixels: { [views[2]]: [1, 2] } }],
      adjustments: [{ at: '2020-01-01T00:00:00.000Z', lastViewId: views[0], before: null, after: null }],
    });
    startSolve(here, id, CALIBRATION);
    await here.jobs.settled(id, ['calibration']);
  }
  // So that the ids there are not those here.
  there.views.addPhoto(there.sessions.create({}), 'other.png', Buffer.from('other'));
});

/** All that a session holds, with names in place of ids. */
function contentsOf(lab, sessionId) {
  const { settings, views, results, createdAt } = sessionState(lab, sessionId);
  const nameOf = (viewId) => views.find((view) => view.id === Number(viewId)).name;
  return {
    createdAt,
    settings: {
      ...settings,
      marks: settings.marks.map(({ pixels }) => Object.keys(pixels).map(nameOf)),
      adjustments: settings.adjustments.map(({ lastViewId }) => nameOf(lastViewId)),
    },
    views: views.map(({ id: viewId, ...view }) => [
      view,
      lab.views.photo(viewId).bytes.toString('base64'),
      lab.views.thumbnail(viewId).length,
    ]),
    results: results.calibration.map(({ id: resultId, ...result }) => [
      result,
      lab.results.get(resultId, CALIBRATION).data,
    ]),
  };
}

test('a session arrives whole, and its results are as fresh or stale as they were', async () => {
  const copy = await load(await buffer(exportSession(here, id)));
  expect(contentsOf(there, copy)).toEqual(contentsOf(here, id));
  expect(sessionState(there, copy).results.calibration.map(({ stale }) => stale)).toEqual([false, true]);
});

test('a rig brings its cameras, on the command line too', () => {
  const rig = createRig(here, { name: 'Pair' }, ['left', 'right']);
  here.views.addPhoto(here.sessions.camerasOf(rig)[1].id, 'a.png', Buffer.from('a'));
  const file = scratch.path('pair.boresight');
  boresightJson('session', 'export', String(rig), '-o', file, '--data-dir', here.dataDir);
  const copy = boresightJson('session', 'import', file, '--data-dir', there.dataDir).id;
  expect(there.sessions.camerasOf(copy).map((each) => [each.settings.name, there.views.list(each.id).length])).toEqual([
    ['left', 0],
    ['right', 1],
  ]);
});

test('a version 1 session file opens', async () => {
  expect(sessionState(there, await load(fixture))).toMatchObject({
    settings: { serial: 'A-17' },
    usableViews: 7,
    results: { alignment: [{ stale: false }], calibration: [{ stale: false }] },
  });
});

test('a version 2 session file opens, and is written only for what version 1 cannot hold', async () => {
  const tall = await load(readFileSync(new URL('../fixtures/session-2.boresight', import.meta.url)));
  expect(sessionState(there, tall)).toMatchObject({
    settings: { squareMm: 30, squareHeightMm: 33, pixelSizeUm: 3 },
    usableViews: 8,
    results: { calibration: [{ stale: false }] },
  });
  const versionOf = async (lab, sessionId) =>
    JSON.parse(Buffer.from((await unzip(await buffer(exportSession(lab, sessionId))))['session.json'])).version;
  expect([await versionOf(there, tall), await versionOf(here, id)]).toEqual([2, 1]);
  const versions = [];
  for (const settings of [
    { board: parseTarget('charuco:7x5:4X4_50') },
    { board: parseTarget('charuco:7x5:4X4_50:17') },
    { board: parseTarget('circles:7x7') },
    { separateBoards: true },
  ])
    versions.push(await versionOf(there, there.sessions.create(settings, false)));
  expect(versions).toEqual([1, 2, 2, 2]);
});

test.each([
  ['a path that climbs out', () => changed({ '../../escaped': Buffer.from('x') }), /invalid relative path/],
  ['an absolute path', () => changed({ [scratch.path('escaped')]: Buffer.from('x') }), /absolute path|invalid/],
  ['a bomb', () => changed({ 'photos/1': new Uint8Array(2e8) }), /would unpack to/],
  ['a bomb that understates its size', withUnderstatedSize, /damaged.*size/],
  ['a flipped bit', withFlippedBit, /photos\/1 fails its checksum/],
  ['a newer version', () => changed({ 'session.json': Buffer.from('{"version": 3}') }), /version 3.*Update/],
  ['a result that is none', () => changed({ 'results/2': Buffer.from('{}') }), /not a valid session file/],
  ['half a file', () => fixture.subarray(0, fixture.length / 2), /damaged/],
])('%s is refused, and leaves nothing behind', async (_, make, cause) => {
  const before = there.sessions.list();
  await expect(load(await make())).rejects.toThrow(cause);
  expect(there.sessions.list()).toEqual(before);
  expect(readdirSync(scratch.path())).not.toContain('escaped');
});

test('fuzzed, a session file is refused or opens', async () => {
  const random = new Random(1);
  for (let trial = 0; trial < 60; trial++) {
    const bytes =
      trial % 2
        ? mutate(fixture, random)
        : await zip({ ...entries, 'session.json': mutate(entries['session.json'], random) }, { compress: false });
    const outcome = await load(bytes).catch((thrown) => thrown);
    if (outcome instanceof Error) expect(outcome).toBeInstanceOf(InputError);
    else expect(sessionState(there, outcome).views.length).toBeGreaterThan(0);
  }
});
