import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { formatPoints, formatTracks } from '../../core/io/files/points-file.ts';
import { SIMULATED_RIGS } from '../../core/simulate/rigs.ts';
import { viewsOfTracks } from '../../core/vision/features/tracks.ts';
import { boresight, boresightJson, LAUNCHER } from '../support/app.ts';
import { needCjkFont, needPoppler } from '../support/needs.ts';
import { simulateRig } from '../support/rig.ts';
import { scratchFolder } from '../support/scratch.ts';
import { IDEAL, MOTIONS, simulateTracks } from '../support/tracks.ts';
import { specFile, unitPoints } from '../support/units.ts';

const [poppler, cjk] = [needPoppler(), needCjkFont()];
const scratch = scratchFolder();
const spec = scratch.write('spec.json', specFile({ export: 'opencv' }));
const [good, long] = [320, 336].map((focalPx) => scratch.write(`${focalPx}.csv`, unitPoints(focalPx)));
const checked = (...args) => {
  const { status, stdout } = boresight(...args, '--check', '--json');
  return { ...JSON.parse(stdout), status };
};
const specOf = (job, limits, more) => scratch.write(`${job}.json`, specFile({ job, limits, model: 'auto', ...more }));

describe('--spec', () => {
  test('gives calibrate its image size and its verdict, and --check its status', () => {
    expect([good, long].map((points) => checked('calibrate', points, '--spec', spec))).toMatchObject([
      { status: 0, model: 'kannala-brandt', conformity: { verdict: 'pass' } },
      {
        status: 3,
        conformity: { verdict: 'fail', rows: [{ name: 'focalPx', min: 316, max: 324, verdict: 'fail' }, {}] },
      },
    ]);
    expect(boresight('calibrate', long, '--spec', spec)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/Verdict: Fail. Focal length is 33/),
    });
  });

  test('gives one verdict from calibrate, align and report, each making what the others made', () => {
    const mixed = specOf('mirror', { centerOffsetPx: { max: 3 }, P: { max: 0.01 }, rms: { max: 0.3 } });
    const results = [['calibrate'], ['align'], ['report', '-o', scratch.path('mixed.html')]].map(([command, ...more]) =>
      checked(command, good, '--spec', mixed, ...more),
    );
    expect(results[0].conformity.rows.map(({ verdict }) => verdict)).toEqual(['fail', 'pass', 'pass']);
    expect(results.map(({ status, conformity }) => [status, conformity])).toEqual(
      results.map(() => [3, results[0].conformity]),
    );
  });

  test('judges a rig and a sweep', () => {
    const cameras = simulateRig(SIMULATED_RIGS.stereo, { frames: 12 });
    const inputs = cameras.map(({ name, views }) => scratch.write(`${name}.csv`, formatPoints(views)));
    const rigSpec = specOf(
      'rig',
      { baselineMm: { min: 81, max: 82 }, rotationDeg: { max: 20 } },
      { imageSize: cameras[0].imageSize },
    );
    expect(checked('rig', ...inputs, '--spec', rigSpec).conformity.rows).toMatchObject([
      { name: 'baselineMm', value: expect.closeTo(80, 0), verdict: 'fail' },
      { name: 'rotationDeg', verdict: 'pass' },
    ]);
    const tracks = scratch.write(
      'sweep.csv',
      formatTracks(viewsOfTracks(simulateTracks(IDEAL, MOTIONS.twoAxes(), { noisePx: 0.3 }))),
    );
    const fieldSpec = specOf('field', { focalPx: { min: 790, max: 810 } }, { imageSize: IDEAL.imageSize });
    expect(checked('selfcal', tracks, '--spec', fieldSpec)).toMatchObject({
      status: 0,
      conformity: { verdict: 'pass' },
    });
  });

  test('refuses another job’s spec, a flag that contradicts it, and a damaged file', () => {
    const refusals = [
      boresight('rig', good, long, '--spec', spec),
      boresight('calibrate', good, '--spec', spec, '--model', 'eucm'),
      boresight('calibrate', good, '--spec', scratch.write('cut.json', specFile().slice(0, 40))),
      boresight('spec', 'lens', '-o', spec),
    ];
    expect(refusals.map(({ stderr }) => stderr)).toEqual(
      [
        /Use "boresight calibrate"/,
        /--model contradicts the spec/,
        /cut.json: It is not a spec file/,
        /would be overwritten/,
      ].map((cause) => expect.stringMatching(cause)),
    );
  });
});

describe.skipIf(!poppler || !cjk)('a certificate', () => {
  test('has the verdict, the limits and a line to sign, and prints names as written', () => {
    const pdf = scratch.path('signed.pdf');
    const names = ['--lab', '東京光学 Ωμέγα', '--operator', 'שרה', '--notes', 'Lens \u{10FFFD}', '--number', 'Q-17'];
    expect(checked('report', long, '--spec', spec, '-o', pdf, ...names)).toMatchObject({ status: 3, number: 'Q-17' });
    const text = execFileSync('pdftotext', ['-layout', pdf, '-'], { encoding: 'utf8' });
    expect(text).toMatch(/✗ Fail[^]*東京光学 Ωμέγα[^]*שרה[^]*Focal length +33.* to 33.* 316 to 324 px +Fail/);
    expect(text).toMatch(/Decision rule[^]*Lens \[U\+10FFFD][^]*Signature[^]*Certificate Q-17/);
  });
});

describe('batch', () => {
  const [folder, output] = [scratch.path('line'), scratch.path('line', 'results')];
  mkdirSync(scratch.path('line', 'c'), { recursive: true });
  scratch.write('line/a.csv', unitPoints(320));
  scratch.write('line/b broken.csv', 'not a table');
  scratch.write('line/c/points.csv', unitPoints(336));
  scratch.write('line/d.csv', unitPoints(324));
  const args = ['batch', folder, '--spec', spec, '-o', output];
  const run = () => boresightJson(...args).units;

  test('is killed, resumes, and finishes past a broken unit; a unit that changes is done again', async () => {
    const child = spawn(process.execPath, [LAUNCHER, ...args]);
    await once(child.stdout, 'data');
    child.kill('SIGKILL');
    await once(child, 'exit');
    const madeAt = statSync(`${output}/a/certificate.pdf`).mtimeMs;
    expect(run()).toMatchObject([
      { name: 'a', verdict: 'pass', resumed: true },
      { name: 'b broken', verdict: 'error', reason: expect.stringContaining('b broken.csv') },
      { name: 'c', verdict: 'fail' },
      { name: 'd', verdict: 'inconclusive' },
    ]);
    expect(statSync(`${output}/a/certificate.pdf`).mtimeMs).toBe(madeAt);
    expect(readdirSync(`${output}/c`).filter((name) => name[0] !== '.')).toEqual([
      'camera.json',
      'certificate.pdf',
      'opencv.yml',
      'unit.json',
    ]);
    expect(JSON.parse(readFileSync(`${output}/c/camera.json`))).toMatchObject({
      serial: 'c',
      focal: { px: expect.closeTo(336, 0) },
    });
    expect(readFileSync(`${output}/units.csv`, 'utf8')).toMatch(
      /^unit,verdict,focalPx,.*\na,pass,3.*\nb broken,error,,.*\nc,fail,.*\nd,inconclusive,/,
    );

    scratch.write('line/a.csv', 'spoilt');
    scratch.write('line/b broken.csv', unitPoints(320));
    expect(run().map(({ verdict, resumed }) => [verdict, resumed])).toEqual([
      ['error', false],
      ['pass', false],
      ['fail', true],
      ['inconclusive', true],
    ]);
    expect([existsSync(`${output}/a/certificate.pdf`), boresight(...args, '--check').status]).toEqual([false, 3]);
  });

  test('refuses to write among its own units', () =>
    expect(boresight('batch', folder, '--spec', spec, '-o', folder)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/Choose another folder/),
    }));
});
