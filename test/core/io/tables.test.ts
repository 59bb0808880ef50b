// Tables of points as people type and save them.
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../core/base/errors.ts';
import { Random } from '../../../core/base/math/random.ts';
import { parseCornerFile } from '../../../core/io/files/corner-files.ts';
import { isTracksFile, parsePointObservations, parseTracks } from '../../../core/io/files/points-file.ts';
import { unpackTable } from '../../../core/io/files/workbook.ts';
import { mutate } from '../../support/mutate.ts';
import { workbookParts, zipParts } from '../../support/workbook.ts';

const HEADER = ['view', 'point', 'u', 'v', 'x', 'y', 'z'];
const ROWS = [
  [1, 0, 1.5, 2.5, 0, 0, 0],
  [1, 1, 300.25, 4, 30, 0, 0],
  [2, 1, 5, 6, 30, 0, 0],
  [2, 2, 7, 8, 30, 60, 0],
];
const viewOf = (name, pointNames, pixels, places) => ({
  name,
  pointNames,
  pixels: Float64Array.from(pixels),
  targetPoints: Float64Array.from(places),
});
const VIEWS = [
  viewOf('1', ['0', '1'], [1.5, 2.5, 300.25, 4], [0, 0, 0, 30, 0, 0]),
  viewOf('2', ['1', '2'], [5, 6, 7, 8], [30, 0, 0, 30, 60, 0]),
];

const table = (header, change = (row) => row, delimiter = ',') =>
  [header, ...ROWS.map((row) => change(row).join(delimiter))].join('\n');
const without = (column) => (row) => row.toSpliced(column, 1);
const dividedBy = (mm) => (row) => row.map((value, i) => (i < 4 ? value : value / mm));
const parse = (contents) => parseCornerFile(Buffer.from(contents)).views;
const NUMPY = table('# view point u v x y z', (row) => row.map((n) => n.toExponential(18).replace('e+', 'e+0')), ' ');

test.each([
  table('view,point,x,y,X,Y,Z'),
  table('view,point,X,Y,x,y,z'),
  table('image,point,u,v,x,y,z'),
  table('Frame No.,ID,u,v,x,y,z'),
  table('filename,corner,px,py,X,Y,Z'),
  table('image_name,corner_id,img_x,img_y,obj_x,obj_y,obj_z'),
  table('photo,pointId,x,y,Xw,Yw,Zw'),
  table('frame,filename,id,u,v,x,y,z', (row) => [9, ...row]),
  table('view,tag,corner,u,v,x,y,z', (row) => row.toSpliced(1, 1, 5, 5)),
  table('view,point,u (px),v (px),x (mm),y (mm),z (mm)'),
  table('view,point,x_px,y_px,x_cm,y_cm,z_cm', dividedBy(10)),
  table('view,point,u,v,X [m],Y [m],Z', dividedBy(1000)),
  table('view,point,u,v,x,y,z\n,-,px,px,[cm],[cm],[cm]', dividedBy(10)),
  table('view,point,u,v,x,y', without(6)),
  table('view,u,v,x,y,z', without(1)),
  table('view point  u v   x (mm) y (mm) z (mm)', undefined, '  '),
  table('# view point u v x y z'),
  table('# filename x y X Y Z', without(1), ' '),
  table('# u, v, x, y, z as usual: view point u v x y z\nview,point,u,v,x,y,z'),
  NUMPY,
])('%j reads as the clean table', (text) => expect(parse(text)).toEqual(VIEWS));

test('a table with no view column is one view', () =>
  expect(parse('x,y,X,Y,Z\n1,2,3,4,5\n')).toEqual([viewOf('view 1', ['0'], [1, 2], [3, 4, 5])]));

test('between spaces, a name may stand in quotation marks', () =>
  expect(parse('view u v x y\n"a b" 1 2 3 4')[0].name).toBe('a b'));

test.each([
  [table(''), /No header was found.*view,point,u,v,x,y,z/],
  [table('view,point,x,y,x,y,z'), /names x twice.*u and v/],
  [table('view,point,x,y,z', (row) => row.slice(0, 5)), /lacks u, v/],
  [table('view,point,u,v,x,y,height'), /no z, but has "height"/],
  [table('view,point,u (mm),v (mm),x,y,z'), /"u \(mm\)" must be in pixels/],
  [table('view,point,u,v,x (yd),y (yd),z (yd)'), /unit of "x \(yd\)" is not known/],
  [table('view,point,u,v,x (m),y (cm),z'), /"z" has no unit/],
  [table('Aufnahme,point,u,v,x,y,z'), /Lines 3 and 4 both have the point at \(30, 0, 0\).*"view"/],
  ['view u v x y\nIMG 1.jpg 1 2 3 4', /Line 2 has 6 cells.*quotation marks/],
  [Buffer.from('d0cf11e0a1b11ae10000', 'hex'), /old Excel.*Save it as CSV/],
])('%j is told its true cause', (text, cause) => expect(() => parse(text)).toThrow(cause));

test('tracks, and points to measure, take the same headers', () => {
  const tracks = Buffer.from('frame track_id x y\na 7 1 2\n');
  expect([isTracksFile(tracks), isTracksFile(Buffer.from(table('view,point,x,y,X,Y,Z')))]).toEqual([true, false]);
  expect(parseTracks(tracks)).toEqual([{ name: 'a', pointNames: ['7'], pixels: Float64Array.of(1, 2) }]);
  expect(parsePointObservations(Buffer.from('image,id,u,v,x (m),y (m)\na,p,1,2,3,4\na,q,5,6,,'))).toMatchObject([
    { point: 'p', place: [3000, 4000, 0] },
    { point: 'q', place: null },
  ]);
});

describe('a workbook', () => {
  const POINTS = [['Left camera'], [], ['', ...HEADER], ...ROWS.map((row) => ['', ...row])];
  const read = async (parts) => parse(await unpackTable(await zipParts(parts)));

  test('gives the sheet that holds the table', async () =>
    expect(await read(workbookParts({ Notes: [['Taken on Monday']], Empty: [], Points: POINTS }))).toEqual(VIEWS));

  test('may have text in place, in runs, and formulas', async () => {
    const parts = workbookParts({ Points: [HEADER, [11, 0, 22, 2, 3, 4, 5]] });
    parts['xl/worksheets/sheet0.xml'] = parts['xl/worksheets/sheet0.xml']
      .replace('><v>11</v>', ' t="inlineStr"><is><r><t>a &amp; </t></r><r><t>&#233;,"</t></r></is>')
      .replace('<v>22</v>', '<f>2*11</f><v>22</v>');
    expect(await read(parts)).toEqual([viewOf('a & é,"', ['0'], [22, 2], [3, 4, 5])]);
  });

  test.each([
    [/"Left" and "Right" both hold a table/, workbookParts({ Left: POINTS, Right: POINTS })],
    [/Line 8: u is "n\/a"/, workbookParts({ Points: [...POINTS, ['', 3, 0, 'n/a', 0, 0, 0, 0]] })],
    [/is empty/, workbookParts({ Points: [] })],
    [/not an .xlsx workbook/, { 'word/document.xml': '<a/>' }],
    [/entities/, { 'xl/workbook.xml': '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>' }],
    [/too large/, { 'xl/workbook.xml': Buffer.alloc(2 ** 26 + 1) }],
  ])('is refused: %s', (cause, parts) => expect(read(parts)).rejects.toThrow(cause));
});

describe('fuzzed', () => {
  const parts = workbookParts({ Points: [HEADER, ...ROWS] });
  const paths = Object.keys(parts);
  const damagedPart = (random, path = paths[random.index(paths.length)]) =>
    zipParts({ ...parts, [path]: mutate(parts[path], random) });

  test.each([
    ['headers', 400, (random) => mutate(table('image,x_px,y_px,X [m],Y [m],Z [m]', without(1)), random)],
    ['spaces', 400, (random) => mutate(NUMPY, random)],
    ['sheets', 100, damagedPart],
    ['zips', 100, async (random) => mutate(await zipParts(parts), random)],
  ])('%s', async (_, trials, damage) => {
    const random = new Random(1);
    for (let trial = 0; trial < trials; trial++) {
      const outcome = await unpackTable(await damage(random))
        .then((bytes) =>
          parse(bytes).every(({ pixels, targetPoints }) => [...pixels, ...targetPoints].every(Number.isFinite)),
        )
        .catch((thrown) => thrown instanceof InputError || thrown);
      expect(outcome).toBe(true);
    }
  });
});
