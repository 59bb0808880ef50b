import { InputError } from '../../base/errors.ts';
import type { Vec2, Vec3 } from '../../base/geometry/vector.ts';
import { checkCount, LIMITS } from '../../base/limits.ts';
import type { Measurement, PointObservation } from '../../estimate/measure/measure.ts';
import type { TargetView } from '../../targets/view.ts';
import type { TrackedView } from '../../vision/features/tracks.ts';
import { pointColumns } from './point-columns.ts';
import { headerOf, readTable, writeTable, type Row, type TableShape } from './table.ts';
import { decodeText } from './text-file.ts';

const COLUMNS = ['view', 'point', 'u', 'v', 'x', 'y', 'z'];
const TRACK_COLUMNS = COLUMNS.slice(0, 4);

const POINTS: TableShape = { required: ['u', 'v', 'x', 'y'], usual: COLUMNS, columnsOf: pointColumns };
/** Points that are to be measured are known only by their names. */
const NAMED_POINTS: TableShape = { ...POINTS, required: ['point', ...POINTS.required] };
const TRACKS: TableShape = { required: TRACK_COLUMNS, usual: TRACK_COLUMNS, columnsOf: pointColumns };

/** The name of the view in a table with no such column. */
const ONLY_VIEW = 'view 1';

/** NumPy writes 3 as 3.000000000000000000e+00. */
function nameIn(row: Row, column: string): string {
  const cell = row.text(column);
  return /^\d\.\d{6,}e[+-]\d\d$/.test(cell) ? String(Number(cell)) : cell;
}

function pixelIn(row: Row): Vec2 {
  return [row.number('u'), row.number('v')];
}

/** With no z, the target is flat. */
function placeIn(row: Row): Vec3 {
  return [row.number('x'), row.number('y'), row.has('z') ? row.number('z') : 0];
}

/** With no point column, each place on the target gets a number, the same in every view. */
function pointNamer(): (row: Row) => string {
  const numbers = new Map<string, number>();
  return (row) => {
    if (row.has('point')) return nameIn(row, 'point');
    const place = placeIn(row).join();
    if (!numbers.has(place)) numbers.set(place, numbers.size);
    return String(numbers.get(place));
  };
}

/** Without this, the photos of a table whose view column has an unknown name would pass for one. */
function checkOneView(table: readonly Row[]): void {
  const lines = new Map<string, number>();
  for (const row of table.filter((each) => each.text('x') !== '')) {
    const place = placeIn(row).join(', ');
    if (lines.has(place))
      throw new InputError(
        `Lines ${lines.get(place)} and ${row.line} both have the point at (${place}), and no column tells their photos apart. Name that column "view".`,
      );
    lines.set(place, row.line);
  }
}

function rowsByView(bytes: Uint8Array, shape = POINTS): Map<string, Map<string, Row>> {
  const byView = new Map<string, Map<string, Row>>();
  const table = readTable(decodeText(bytes), shape);
  checkCount(table.length, LIMITS.points, 'points');
  // A spreadsheet's row of sums, at the end. A view of that name would have more than the one row.
  const [previous, last] = [-2, -1].map((at) => table.at(at)?.text('view') ?? '');
  if (/^(grand )?(totals?|sum):?$/i.test(last) && previous !== last) table.pop();
  if (!table.at(0)?.has('view')) checkOneView(table);
  const pointOf = pointNamer();
  for (const row of table) {
    const [view, point] = [row.has('view') ? nameIn(row, 'view') : ONLY_VIEW, pointOf(row)];
    if (view === '' || point === '')
      throw new InputError(`Line ${row.line}: the ${view === '' ? 'view' : 'point'} has no name.`);
    const rows = byView.get(view) ?? new Map<string, Row>();
    const earlier = rows.get(point);
    if (earlier) {
      const what = row.has('point') ? `point ${point}` : `the point at (${placeIn(row).join(', ')})`;
      throw new InputError(`Line ${row.line}: ${what} of view ${view} is already on line ${earlier.line}.`);
    }
    byView.set(view, rows.set(point, row));
    checkCount(byView.size, LIMITS.views, 'views');
  }
  if (byView.size === 0) throw new InputError('There are no points below the header.');
  return byView;
}

/** A points file in which a point may leave x, y and z all empty. */
export function parsePointObservations(bytes: Uint8Array): PointObservation[] {
  return [...rowsByView(bytes, NAMED_POINTS)].flatMap(([view, rows]) =>
    [...rows].map(([point, row]): PointObservation => {
      const isUnknown = ['x', 'y', 'z'].every((column) => row.text(column) === '');
      return {
        view,
        point,
        pixel: pixelIn(row),
        place: isUnknown ? null : placeIn(row),
      };
    }),
  );
}

export function formatMeasurement({ points }: Measurement): string {
  return writeTable(
    ['point', 'x', 'y', 'z', 'error'],
    points.map(({ point, x, y, z, error }) => [point, x ?? '', y ?? '', z ?? '', error ?? '']),
  );
}

export function parsePoints(bytes: Uint8Array): TargetView[] {
  return [...rowsByView(bytes)].map(([name, rows]) => {
    const numbers = (read: (row: Row) => number[]): Float64Array => Float64Array.from([...rows.values()].flatMap(read));
    return { name, pointNames: [...rows.keys()], pixels: numbers(pixelIn), targetPoints: numbers(placeIn) };
  });
}

/** A points file that needs no x, y and z, and whose point names mean the same in every view. */
export function parseTracks(bytes: Uint8Array): TrackedView[] {
  return [...rowsByView(bytes, TRACKS)].map(([name, rows]) => ({
    name,
    pointNames: [...rows.keys()],
    pixels: Float64Array.from([...rows.values()].flatMap(pixelIn)),
  }));
}

/** Whether a file has the columns of a tracks file and no more of a points file's. */
export function isTracksFile(bytes: Uint8Array): boolean {
  const header = headerOf(decodeText(bytes), POINTS);
  return COLUMNS.every((column) => header.includes(column) === TRACK_COLUMNS.includes(column));
}

/** Whether text starts as a points file or a tracks file does. */
export function hasPointsHeader(text: string): boolean {
  const header = headerOf(text, POINTS);
  return header.includes('u') && header.includes('v');
}

export function formatTracks(views: readonly TrackedView[]): string {
  const rows = views.flatMap(({ name, pointNames, pixels }) =>
    pointNames.map((point, i) => [name, point, pixels[2 * i], pixels[2 * i + 1]]),
  );
  return writeTable(TRACK_COLUMNS, rows);
}

export function formatPoints(views: readonly TargetView[]): string {
  const rows = views.flatMap(({ name, pointNames, pixels, targetPoints }) =>
    pointNames.map((point, i) => [
      name,
      point,
      ...pixels.subarray(2 * i, 2 * i + 2),
      ...targetPoints.subarray(3 * i, 3 * i + 3),
    ]),
  );
  return writeTable(COLUMNS, rows);
}

/** Which tool's corners the file holds, if it is not a table. */
export function cornerFileKind(bytes: Uint8Array): 'opencv' | 'mrgingham' | null {
  const text = decodeText(bytes);
  if (/^\s*(%YAML|<)|opencv-matrix/.test(text)) return 'opencv';
  // With a second x, it is a table of pixels and places.
  return /^#[ \t]*filename[ \t]+x[ \t]+y\b(?!.*[\s_]x\b)/im.test(text) ? 'mrgingham' : null;
}
