// Specs and verdicts in the lab.
import { copyFileSync, mkdirSync, readFileSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { boresightJson, serve } from '../support/app.ts';
import { clientOf } from '../support/lab.ts';
import { scratchFolder } from '../support/scratch.ts';
import { SPEC, unitPoints } from '../support/units.ts';

const scratch = scratchFolder();
const fixture = (name) => new URL(`../fixtures/${name}`, import.meta.url);
const lab = await serve(scratch.path('data'));
afterAll(() => lab.stop());
const { json, send } = clientOf(lab.url);

async function finishedUnit(spec, serial) {
  const { id } = await json('POST', 'sessions/unit', { job: 'lens', spec, serial });
  await send('POST', `sessions/${id}/files?name=points.csv`, Buffer.from(unitPoints(320)));
  await send('POST', `sessions/${id}/finish`);
  return id;
}
const listed = async (id) => (await json('GET', 'sessions')).find((each) => each.id === id).standing;
const numberOf = async (id) =>
  /Certificate ([\w-]+) ·/.exec(await (await send('GET', `sessions/${id}/certificate?format=html`)).text())[1];

test('a unit keeps the spec that judged it, and the next unit gets the spec as it is now', async () => {
  const { id: specId } = await json('POST', 'specs', SPEC);
  expect((await json('POST', 'specs', SPEC)).error).toMatch(/already a spec/);
  const id = await finishedUnit(SPEC, 'A');
  const tighter = { ...SPEC, limits: { focalPx: { max: 300 } } };
  await send('PUT', `specs/${specId}`, tighter);
  expect(await listed(id)).toMatchObject({ spec: SPEC, conformity: { verdict: 'pass' } });
  const next = await json('POST', `sessions/${id}/next`, { serial: 'B' });
  expect((await json('GET', `sessions/${next.id}`)).spec).toEqual(tighter);
  const { units } = await json('GET', `batch?job=lens&name=${encodeURIComponent(SPEC.name)}`);
  expect(units).toMatchObject([
    { name: 'A', verdict: 'pass', hasOtherLimits: true },
    { name: 'B', verdict: 'unfinished', hasOtherLimits: false },
  ]);
});

test('a verdict goes when its result is stale, and comes back with the view', async () => {
  const id = await finishedUnit(SPEC, 'C');
  const path = `sessions/${id}/views/${(await json('GET', `sessions/${id}`)).views[0].id}/removed`;
  await send('PUT', path, { removed: true });
  expect(await listed(id)).toMatchObject({ conformity: null, stale: true, awaited: ['calibration'] });
  await send('PUT', path, { removed: false });
  expect((await listed(id)).conformity.verdict).toBe('pass');
});

test('a certificate has one number wherever it is printed, and another when it says something else', async () => {
  const id = await finishedUnit(SPEC, 'D');
  const bytes = Buffer.from(await (await send('GET', `sessions/${id}/session.boresight`)).arrayBuffer());
  const moved = boresightJson('report', scratch.write('moved.boresight', bytes), '-o', scratch.path('moved.pdf'));
  expect([moved.number, moved.conformity]).toEqual([await numberOf(id), (await listed(id)).conformity]);
  await send('PATCH', `sessions/${id}/settings`, { notes: 'Scratched.' });
  expect(await numberOf(id)).not.toBe(moved.number);
});

test('a spec of another job is refused for a rig, and is dropped with its job', async () => {
  const rig = await json('POST', 'sessions/unit', { job: 'rig' });
  expect((await json('PATCH', `sessions/${rig.id}/settings`, { spec: SPEC })).error).toMatch(/is a rig/);
  const { id } = await json('POST', 'sessions/unit', { job: 'lens', spec: SPEC });
  expect((await json('PATCH', `sessions/${id}/settings`, { job: 'field' })).spec.name).toBe('Standard sweep');
});

describe('what an older version stored', () => {
  test.each([
    ['database-1', [['Mirror', 'mirror', 'inconclusive']]],
    [
      'database-2',
      [
        ['Pair', 'rig', undefined],
        ['Mirror', 'mirror', 'inconclusive'],
      ],
    ],
  ])('in %s opens under the jobs that fit, and does not pass on its old errors', async (name, jobs) => {
    mkdirSync(scratch.path(name));
    copyFileSync(fixture(`${name}.sqlite`), scratch.path(name, 'boresight.sqlite'));
    const old = await serve(scratch.path(name));
    const sessions = await clientOf(old.url).json('GET', 'sessions');
    await old.stop();
    expect(
      sessions
        .filter(({ rigId }) => rigId === null)
        .map(({ settings, standing }) => [settings.name, standing.job, standing.conformity?.verdict]),
    ).toEqual(jobs);
  });

  test('in a session file with a spec keeps its verdict', async () => {
    const { id } = await json(
      'POST',
      'sessions/import?name=a.boresight',
      readFileSync(fixture('session-1-spec.boresight')),
    );
    expect(await listed(id)).toMatchObject({ job: 'lens', spec: SPEC, conformity: { verdict: 'pass' } });
  });
});
