// What was learnt of a board, as plain data and in words.
import { RADIANS_PER_DEGREE } from '../../base/geometry/vector.ts';
import { LinearSystem } from '../../base/math/linear-system.ts';
import { dotProduct, rootMeanSquare } from '../../base/math/statistics.ts';
import { listed, twoDigits } from '../../base/text.ts';
import { coefficientOf, departuresOf, isRigid, type BoardShape } from './board-shape.ts';

export type LengthUnit = 'mm' | 'squares';

/** A term and its error are null when it did not earn its place. Heights count toward the camera. */
export interface BoardReport {
  /** A cell's height over its width, as a multiple of what was entered. */
  aspect: number | null;
  aspectError: number | null;
  /** How much less than a right angle lies between x and y. */
  shearDeg: number | null;
  shearErrorDeg: number | null;
  /** How far the middle bulges, along x and along y. */
  bowMm: [x: number, y: number] | null;
  bowErrorMm: [x: number, y: number] | null;
  /** How far two opposite corners rise, and the other two sink. */
  twistMm: number | null;
  twistErrorMm: number | null;
  /** From the lowest corner to the highest, about the best plane. */
  reliefMm: number;
  /** The RMS distance of the corners from their places in the plane, apart from aspect and shear. */
  printErrorMm: number;
  /** Each corner's drawn place, its print error and its height. */
  corners: [x: number, y: number, errorX: number, errorY: number, height: number][];
  /** `poor` is worth replacing. */
  quality: 'good' | 'poor';
  message: string;
}

/**
 * Beyond these, the board would cost a tool that takes it as drawn more than a pixel of a typical lens. The first is a
 * strain, and the others are fractions of the board's diagonal.
 */
const POOR = { strain: 0.005, relief: 0.002, printError: 0.0005 };
/** Of the diagonal: too little to mention. */
const UNSEEN = 1e-5;
/** No printer is off by this much. */
const NOT_SQUARE = 0.03;

function bowModesOf(shape: BoardShape): [x: number, y: number] | null {
  return shape.modes.some(({ group }) => group === 'bow')
    ? [coefficientOf(shape, 'bowX'), coefficientOf(shape, 'bowY')]
    : null;
}

/** The coefficients of each corner's terms, and then a constant, that give the heights most nearly. */
function fitHeights(terms: readonly (readonly number[])[], heights: number[]): Float64Array {
  const system = new LinearSystem(terms[0].length + 1);
  terms.forEach((own, i) => {
    system.row.set([...own, 1]);
    system.add(heights[i]);
  });
  return system.solve() ?? new Float64Array(system.row.length);
}

/** As the `bow` of a result, which is null only for a board taken as flat. Other terms than its own may hold some of it. */
export function bowOf(shape: BoardShape): [x: number, y: number] | null {
  const [{ board }, own, heights] = [shape, bowModesOf(shape), departuresOf(shape).map(([, , height]) => height)];
  if (own || !board || !heights.some(Boolean)) return own;
  const terms = board.corners.map((place) => [
    ...place.map((value, axis) => 1 - (value / board.half[axis]) ** 2),
    ...place,
  ]);
  const [x, y] = fitHeights(terms, heights);
  return [x, y];
}

function aboutBestPlane(places: readonly (readonly number[])[], heights: number[]): number[] {
  const plane = fitHeights(places, heights);
  return heights.map((height, i) => height - dotProduct([...places[i], 1], plane));
}

function describe(
  { aspect, shearDeg, reliefMm, printErrorMm }: Omit<BoardReport, 'quality' | 'message'>,
  diagonal: number,
  unit: LengthUnit,
): Pick<BoardReport, 'quality' | 'message'> {
  const [stretch, shear] = [(aspect ?? 1) - 1, (shearDeg ?? 0) * RADIANS_PER_DEGREE];
  const faults = [
    aspect !== null &&
      `has cells ${twoDigits(100 * Math.abs(stretch))}% ${stretch > 0 ? 'taller' : 'shorter'} for their width than entered`,
    shearDeg !== null && `is ${twoDigits(Math.abs(shearDeg))}° out of square`,
    reliefMm > UNSEEN * diagonal && `is ${twoDigits(reliefMm)} ${unit} out of flat`,
    printErrorMm > UNSEEN * diagonal && `has corners printed ${twoDigits(printErrorMm)} ${unit} out of place`,
  ].filter((fault) => fault !== false);
  const remedies = [
    Math.abs(stretch) > NOT_SQUARE && 'Measure a cell’s width and height, and enter both.',
    reliefMm > POOR.relief * diagonal &&
      'Mount it on glass or aluminium: a board that bends this much can also flex between photos.',
    ((Math.abs(stretch) > POOR.strain && Math.abs(stretch) <= NOT_SQUARE) ||
      Math.abs(shear) > POOR.strain ||
      printErrorMm > POOR.printError * diagonal) &&
      'Get a truer print before you use it for lengths, or with another tool.',
  ].filter((remedy) => remedy !== false);
  const advice = remedies.length > 0 ? remedies.join(' ') : 'A better board would gain little.';
  return {
    quality: remedies.length > 0 ? 'poor' : 'good',
    message: `The board ${listed(faults) || 'is very nearly as drawn'}. The result allows for that. ${advice}`,
  };
}

/** `standardErrors` are those of the shape's modes. */
export function reportBoard(
  shape: BoardShape,
  standardErrors: readonly number[],
  unit: LengthUnit,
): BoardReport | null {
  const { board, modes } = shape;
  if (!board || isRigid(shape)) return null;
  const termOf = (name: string, factor = 1): [value: number, error: number] | [null, null] => {
    const k = modes.findIndex((mode) => mode.name === name);
    return k < 0 ? [null, null] : [factor * shape.coefficients[k], factor * standardErrors[k]];
  };
  const [[strain, aspectError], [shearDeg, shearErrorDeg]] = [
    termOf('aspect'),
    termOf('shear', 1 / RADIANS_PER_DEGREE),
  ];
  const [[twistMm, twistErrorMm], [, bowErrorX], [, bowErrorY]] = ['twist', 'bowX', 'bowY'].map((name) => termOf(name));
  const departures = departuresOf(shape, ({ group }) => group !== 'aspect' && group !== 'shear');
  const heights = aboutBestPlane(
    board.corners,
    departures.map(([, , height]) => height),
  );
  const figures = {
    aspect: strain === null ? null : (2 + strain) / (2 - strain),
    aspectError,
    shearDeg,
    shearErrorDeg,
    bowMm: bowModesOf(shape),
    bowErrorMm: bowErrorX === null || bowErrorY === null ? null : ([bowErrorX, bowErrorY] as [number, number]),
    twistMm,
    twistErrorMm,
    reliefMm: Math.max(...heights) - Math.min(...heights),
    printErrorMm: rootMeanSquare(departures.map(([x, y]) => Math.hypot(x, y))),
    corners: board.corners.map(([x, y], i): BoardReport['corners'][number] => [
      x + board.middle[0],
      y + board.middle[1],
      departures[i][0],
      departures[i][1],
      heights[i],
    ]),
  };
  return { ...figures, ...describe(figures, 2 * Math.hypot(...board.half), unit) };
}
