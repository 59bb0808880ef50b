// Which column of a table of points is which, from the headers that people type.
import { splitUnit, type Columns } from './table.ts';

const MM_PER_UNIT: [name: RegExp, mm: number][] = [
  [/^(mm|millimet(er|re)s?)$/, 1],
  [/^(cm|centimet(er|re)s?)$/, 10],
  [/^(m|met(er|re)s?)$/, 1000],
  [/^([uµμ]m|microns?|micromet(er|re)s?)$/, 0.001],
  [/^(in|inch|inches|")$/, 25.4],
  [/^(ft|foot|feet)$/, 304.8],
  // The table's own unit, as with none.
  [/^(squares?|cells?|units?|-)$/, 1],
];
const PIXEL_UNIT = /^(px|pix|pixels?)$/;

/** The best first: of a file's name and a frame's number, the name is kept. */
const VIEW_NAMES = ['view', 'file', 'image|img|photo|picture', 'frame', 'shot|pose', 'name|path'].map(
  (word) => new RegExp(`^(${word})(file)?(name|path|id|index|idx|no|nr|num|number)?$`),
);
const POINT_NAME = /^((point|pt|corner|marker|tag|track|feature|landmark)(name|id|index|idx|no|nr|num|number)?|id)$/;

const IN_PICTURE = 'image|img|im|pixel|pix|px|corner|screen|2d';
const ON_TARGET = 'object|obj|world|w|board|target|pattern|grid|model|real|3d';
/** Such as "obj_x", "imagePointY" and "Xw", once they are run together in lower case. */
const qualified = (words: string): RegExp =>
  new RegExp(`^(?:(?:${words})(?:points?|pts?|p)?([uvxyz])|([uvxyz])(?:${words}))$`);
const [PICTURE_AXIS, TARGET_AXIS] = [IN_PICTURE, ON_TARGET].map(qualified);

const HOW_TO_NAME = 'Name the pixel’s columns u and v, and the target’s x, y and z.';

interface Label {
  index: number;
  typed: string;
  /** In lower case, with no unit and nothing between its words. */
  key: string;
  unit: string | null;
  isUpper: boolean;
}

const mmPer = (unit: string | null): number | undefined => MM_PER_UNIT.find(([name]) => name.test(unit ?? ''))?.[1];

function labelOf(typed: string, index: number): Label {
  let { name, unit } = splitUnit(typed);
  // "x_mm", "x/mm", "x in mm".
  const [, stem, suffix] = /^(.+?)[\s_/,-]+(?:in )?([^\s_/,-]+)$/.exec(name) ?? [];
  if (!unit && suffix && (mmPer(suffix.toLowerCase()) || PIXEL_UNIT.test(suffix.toLowerCase())))
    [name, unit] = [stem, suffix.toLowerCase()];
  return { index, typed, key: name.toLowerCase().replace(/[\s_.#-]/g, ''), unit, isUpper: /^[XYZ]$/.test(name) };
}

/** For each of u, v, x, y and z, the columns that may be it. */
function axesOf(labels: readonly Label[]): Record<string, Label[]> {
  const named = (key: string): Label[] => labels.filter((label) => label.key === key);
  const matching = (pattern: RegExp, axes: string): Label[] =>
    labels.filter(({ key }) => axes.includes(pattern.exec(key)?.slice(1).find(Boolean) ?? '?'));
  const inPixels = ({ unit }: Label): boolean => PIXEL_UNIT.test(unit ?? '');
  const firstOf = (...choices: Label[][]): Label[] => choices.find(({ length }) => length > 0) ?? [];
  // With a pz, px and py are a point in space.
  const isPosition = named('pz').length > 0;
  const z = firstOf(named('z'), matching(TARGET_AXIS, 'z'), named('pz'));

  const [[u, x], [v, y]] = ['ux', 'vy'].map(([ownPixel, own]) => {
    const bare = named(own).filter((label) => !inPixels(label));
    const pixel = firstOf(
      named(ownPixel),
      named(own).filter(inPixels),
      matching(PICTURE_AXIS, ownPixel + own),
      isPosition ? [] : named(`p${own}`),
    );
    const place = firstOf(matching(TARGET_AXIS, own), isPosition ? named(`p${own}`) : []);
    if (pixel.length > 0) return [pixel, firstOf(bare, place)];
    if (place.length > 0) return [bare, place];
    if (bare.length === 1) return z.length > 0 || bare[0].unit ? [[], bare] : [bare, []];
    // Of an x and an X, the target's has a unit, or else is written as the z is, or else is the capital.
    const hasUnit = bare.some(({ unit }) => unit);
    const isPlace = (label: Label): boolean => (hasUnit ? !!label.unit : label.isUpper === (z.at(0)?.isUpper ?? true));
    return [bare.filter((label) => !isPlace(label)), bare.filter(isPlace)];
  });
  return { u, v, x, y, z };
}

function faultOf(axes: Record<string, Label[]>, labels: readonly Label[]): string | undefined {
  const [first, second] = Object.values(axes).find(({ length }) => length > 1) ?? [];
  if (second) {
    const cause =
      first.typed === second.typed ? `names ${first.typed} twice` : `has both ${first.typed} and ${second.typed}`;
    return `The header ${cause}, so it is not clear which is meant. ${HOW_TO_NAME}`;
  }
  const notPixels = [...axes.u, ...axes.v].find(({ unit }) => unit && !PIXEL_UNIT.test(unit));
  if (notPixels) return `The column "${notPixels.typed}" must be in pixels.`;
  const places = [...axes.x, ...axes.y, ...axes.z];
  const unknown = places.find(({ unit }) => unit && !mmPer(unit));
  if (unknown) return `The unit of "${unknown.typed}" is not known. Use mm, cm, m, µm, in or ft, or give none.`;
  const bare = places.find(({ unit }) => !unit);
  if (bare && new Set(places.flatMap(({ unit }) => mmPer(unit) ?? [])).size > 1)
    return `The column "${bare.typed}" has no unit, and the others differ. Give it one, in brackets.`;
  // To pass over it would flatten a solid target.
  const height = labels.find(({ key }) => /^(z(?!oom|one|eit).*|.{0,6}z|height|depth|elevation)$/.test(key));
  if (height && places.length > 0 && axes.z.length === 0)
    return `The header has no z, but has "${height.typed}". Name that column z, or add a z of zeros for a flat target.`;
  return undefined;
}

/** Names the columns view, point, u, v, x, y and z, as far as they are there. Lengths are scaled to millimetres. */
export function pointColumns(cells: readonly string[]): Columns {
  const labels = cells.map(labelOf);
  const axes = axesOf(labels);
  const keyed = (pattern: RegExp): Label[] => labels.filter(({ key }) => pattern.test(key));
  const spelled = (name: string): Label[] => labels.filter(({ typed }) => typed.toLowerCase() === name);
  const views = VIEW_NAMES.flatMap(keyed);
  const points = keyed(POINT_NAME);
  const chosen: Record<string, Label[]> = {
    view: spelled('view').length > 0 ? spelled('view') : views.slice(0, 1),
    // Of two, such as a tag and its corner, neither names the point alone.
    point: spelled('point').length > 0 || points.length > 1 ? spelled('point') : points,
    ...axes,
  };
  const names = cells.map(() => '');
  for (const [name, own] of Object.entries(chosen)) for (const { index } of own) names[index] = name;
  const stated = ['x', 'y', 'z'].map((axis) => mmPer(axes[axis].at(0)?.unit ?? null));
  const [x, y, z] = stated.map((mm) => mm ?? stated.find(Boolean) ?? 1);
  return { names, scales: { x, y, z }, fault: faultOf(axes, labels) };
}
