// OpenCV's ChArUco board: a checkerboard with an ArUco marker in each light square, counted from the top left.
import { InputError } from '../../base/errors.ts';
import { formatSize } from '../../base/image/image.ts';
import { formatMm } from '../../base/text.ts';
import { DICTIONARIES, DICTIONARY_NAMES, type DictionaryName } from '../common/dictionaries.ts';
import { checkeredInk } from '../common/ink.ts';
import type { TargetKind } from '../common/kind.ts';
import type { BoardSize } from '../common/lattice.ts';
import {
  allCells,
  firstIdFault,
  parseFirstId,
  withFirstId,
  type Layout,
  type MarkerPattern,
} from '../common/markers.ts';

export interface Charuco {
  kind: 'charuco';
  squares: [columns: number, rows: number];
  dictionary: DictionaryName;
  /** For printing, and to check the photos against. The detector measures the markers itself. */
  markerMm: number | null;
  /** The id of the top-left marker, when it is not 0. */
  firstId?: number;
}

/** A marker's side, in squares. Smaller ones are hard to read, and larger ones crowd the corners. */
const USUAL_MARKER_SIDE = 0.75;
const PRINTED_MARKER_SIDES = [0.4, 0.85];
/** In squares. Ink and blur move a marker's outline by about this much. */
const MARKER_TOLERANCE = 0.08;

const MAX_MARKER_ID = Math.max(...Object.values(DICTIONARIES).map(([, held]) => held)) - 1;

function parseDictionary(text: string): DictionaryName {
  const wanted = text
    .toUpperCase()
    .replace(/^DICT_/, '')
    .replace('×', 'X');
  const name = DICTIONARY_NAMES.find((each) => each.toUpperCase() === wanted);
  if (name) return name;
  throw new InputError(`End with the markers' dictionary, as in charuco:5x7:6X6_250: ${DICTIONARY_NAMES.join(', ')}.`);
}

function pointCounts({ squares: [columns, rows] }: Charuco): BoardSize {
  return [columns - 1, rows - 1];
}

function markers({ squares, dictionary, markerMm, firstId = 0 }: Charuco): MarkerPattern {
  const layouts: Layout[] = squares[1] % 2 === 0 ? ['current', 'legacy'] : ['current'];
  return {
    dictionary,
    firstId,
    borderBits: 1,
    halfTurned: false,
    rowsUpward: false,
    gap: null,
    side: (squareMm) => (markerMm && squareMm && markerMm < squareMm ? markerMm / squareMm : USUAL_MARKER_SIDE),
    layouts,
    cells: (layout) =>
      allCells(squares)
        .filter(([x, y]) => (x + y) % 2 === (layouts.indexOf(layout) === 1 ? 0 : 1))
        .map(([x, y]) => [x - 1, y - 1]),
    toCheck: `the count of squares, the first marker's id, and that the dictionary is ${dictionary}`,
    sizeWarning: (measured, squareMm) =>
      markerMm && squareMm && Math.abs(measured - markerMm / squareMm) > MARKER_TOLERANCE
        ? `The photos show markers ${measured.toFixed(2)} of a square wide, but ${markerMm} mm in ${squareMm} mm is ` +
          `${(markerMm / squareMm).toFixed(2)}. Measure the square again, since it sets the scale.`
        : null,
  };
}

export const charuco: TargetKind<Charuco> = {
  name: 'charuco',
  words: {
    choice: 'ChArUco',
    phrase: 'a ChArUco board',
    counted: 'square',
    unit: 'square',
    example: 'charuco:5x7:6X6_250',
    meaning: 'ChArUco squares and dictionary',
    instruction: 'Count your board’s squares, and choose its markers’ dictionary.',
    detail: 'Both of OpenCV’s layouts are recognised, and so is an inverted or mirrored board.',
  },

  schema: (z) =>
    z.object({
      kind: z.literal('charuco'),
      squares: z.tuple([z.int(), z.int()]),
      dictionary: z.enum(DICTIONARY_NAMES),
      markerMm: z.number().positive().nullable(),
      firstId: z.int().nonnegative().optional(),
    }),
  usual: { kind: 'charuco', squares: [11, 8], dictionary: '4X4_250', markerMm: null },
  countRange: [3, 60],
  counts: ({ squares }) => squares,
  withCounts: (target, squares) => ({ ...target, squares }),
  settings: [
    { key: 'dictionary', label: 'Dictionary', choices: DICTIONARY_NAMES },
    {
      key: 'markerMm',
      label: 'Marker, mm',
      flag: '--marker <MM>',
      help: 'side of a ChArUco marker',
      defaults: { sought: 'measured', printed: 'three quarters of a square' },
      fallback: null,
      conflict: (markerMm, squareMm) =>
        markerMm < squareMm ? null : '--marker must be less than --square, since a marker lies inside a square.',
    },
    { key: 'firstId', label: 'First marker id', wholeRange: [0, MAX_MARKER_ID] },
  ],
  parse: (squares, [dictionary = '', firstId, ...rest]) =>
    rest.length > 0
      ? null
      : withFirstId<Charuco>(
          { kind: 'charuco', squares, dictionary: parseDictionary(dictionary), markerMm: null },
          parseFirstId(firstId),
        ),
  formatMore: ({ dictionary, firstId }) => (firstId ? [dictionary, String(firstId)] : [dictionary]),
  fault: (target) => firstIdFault(markers(target)),

  pointCounts,
  pointAt: (_, column, row) => [column, row],
  border: () => 1,
  markers,

  detector: (finders) => finders.markedCorners(),
  legibilityAdvice: ({ dictionary }) =>
    `Its markers must be from ${dictionary}, sharp, and at least ${2 * DICTIONARIES[dictionary][0] + 4} px wide.`,
  title: ({ squares }) => `${formatSize(squares)} ChArUco board`,

  ink: (target, print) => checkeredInk(pointCounts(target), 1, print && { ...print, pattern: markers(target) }),
  hasLegacyLayout: true,
  forPrinting(target, squareMm) {
    const markerMm = target.markerMm ?? Number(formatMm(USUAL_MARKER_SIDE * squareMm));
    const [low, high] = PRINTED_MARKER_SIDES.map((side) => Number(formatMm(side * squareMm)));
    if (markerMm >= low && markerMm <= high) return { ...target, markerMm };
    throw new InputError(
      `In squares of ${formatMm(squareMm)} mm, print markers of ${low} to ${high} mm, not ${formatMm(markerMm)}.`,
    );
  },
  caption(target, side, layout) {
    const version =
      markers(target).layouts.length > 1 ? `, layout ${layout === 'legacy' ? 'before' : 'since'} OpenCV 4.6` : '';
    const first = target.firstId ? `, first id ${target.firstId}` : '';
    return `ChArUco: ${formatSize(target.squares)} squares of ${side}, markers of ${target.markerMm} mm from ${target.dictionary}${first}${version}`;
  },
};
