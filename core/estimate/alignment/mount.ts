// A mirror's mount, learned by turning each screw once, and the turn that brings the mirror nearest to true.
import * as z from 'zod';
import { InputError } from '../../base/errors.ts';
import { LinearSystem } from '../../base/math/linear-system.ts';
import { lowest, sum } from '../../base/math/statistics.ts';
import { twoDigits } from '../../base/text.ts';
import { DIAL_LABELS, type Dial } from './dial.ts';

const MAX_SCREWS = 8;
const MAX_NAME_LENGTH = 40;

const effectSchema = z.object({
  dial: z.enum(DIAL_LABELS),
  /** What one turn clockwise adds to that dial, and the length of its error. */
  perTurn: z.tuple([z.number(), z.number()]),
  error: z.number().min(0),
});

const screwNameSchema = z.string().trim().min(1).max(MAX_NAME_LENGTH);

export const mountSchema = z.object({
  screws: z
    .array(z.object({ name: screwNameSchema, effects: z.array(effectSchema).min(1).max(DIAL_LABELS.length) }))
    .min(1)
    .max(MAX_SCREWS)
    .refine((screws) => new Set(screws.map(({ name }) => name)).size === screws.length, 'two screws have one name'),
});

export type Mount = z.infer<typeof mountSchema>;
export type Screw = Mount['screws'][number];
export type Reading = Pick<Dial, 'label' | 'value' | 'repeatability'>;

/** A change of fewer standard errors would teach a screw's effect to worse than a fifth. */
const CLEAR_CHANGE = 5;
/** As a fraction. No hand turns a screw more exactly, and no mount is more linear. */
const TURN_ERROR = 0.05;
/** Turns that are expected to leave every dial within this many tolerances finish the job. */
const CLOSE_ENOUGH = 0.6;
/** Otherwise one more screw must cut the squared fault to this fraction, or it is not worth a hand. */
const WORTH_A_SCREW = 0.5;

/** Adds a screw, or learns it again. `turns` are clockwise, between the two readings. */
export function learnScrew(
  mount: Mount | null,
  typedName: string,
  turns: number,
  before: readonly Reading[],
  after: readonly Reading[],
): Mount {
  const name = screwNameSchema.safeParse(typedName).data;
  if (!name) throw new InputError(`Give the screw a name of 1 to ${MAX_NAME_LENGTH} characters.`);
  if (!turns || !Number.isFinite(turns)) throw new InputError('Say how far the screw was turned.');
  const effects = after.flatMap(({ label, value, repeatability }): Screw['effects'] => {
    const first = before.find((reading) => reading.label === label);
    if (!first) return [];
    const error = Math.hypot(repeatability, first.repeatability) / Math.abs(turns);
    return [
      { dial: label, perTurn: [(value[0] - first.value[0]) / turns, (value[1] - first.value[1]) / turns], error },
    ];
  });
  if (effects.length === 0)
    throw new InputError('The two readings are not of the same things. Take both with the same lens and mirror.');
  if (!effects.some(({ perTurn, error }) => Math.hypot(...perTurn) > CLEAR_CHANGE * error))
    throw new InputError(`${screwLabel(name)} moved the mirror too little to measure. Teach it with a larger turn.`);
  const screws = mount?.screws ?? [];
  const at = screws.findIndex((screw) => screw.name === name);
  if (at < 0 && screws.length === MAX_SCREWS) throw new InputError(`A mount has at most ${MAX_SCREWS} screws.`);
  return { screws: at < 0 ? [...screws, { name, effects }] : screws.with(at, { name, effects }) };
}

/** "Screw B" for B, and "Left screw" as it is. */
export function screwLabel(name: string): string {
  return /screw|knob/i.test(name) ? name : `Screw ${name}`;
}

/** Such as "0.29 mm and 0.68°": how far one turn moves each dial. */
export function effectsOf({ effects }: Screw): string {
  return effects
    .map(({ dial, perTurn }) => `${twoDigits(Math.hypot(...perTurn))}${dial === 'Tilt' ? '°' : ' mm'}`)
    .join(' and ');
}

const EIGHTHS = [
  '',
  'an eighth',
  'a quarter',
  'three eighths',
  'a half',
  'five eighths',
  'three quarters',
  'seven eighths',
];

/** To the nearest eighth, or a sixteenth for less. Null for less than that. */
export function describeTurns(turns: number): string | null {
  const way = turns > 0 ? 'clockwise' : 'anticlockwise';
  const sixteenths = Math.round(16 * Math.abs(turns));
  if (sixteenths < 2) return sixteenths === 0 ? null : `a sixteenth of a turn ${way}`;
  const eighths = Math.round(8 * Math.abs(turns));
  const [whole, part] = [eighths >> 3, EIGHTHS[eighths & 7]];
  if (whole === 0) return `${part} ${eighths === 2 || eighths === 4 ? '' : 'of a '}turn ${way}`;
  return `${whole === 1 ? 'one turn' : `${whole} turns`}${part ? ` and ${part}` : ''} ${way}`;
}

/** A screw's effect on each dial's x and y, in tolerances, and the variance of its length. */
interface Column {
  name: string;
  values: number[];
  variance: number;
}

interface Plan {
  columns: Column[];
  turns: number[];
  /** What it is expected to leave: on the worst dial, in tolerances, and in all, squared and with its doubt. */
  worst: number;
  cost: number;
}

function columnOf({ name, effects }: Screw, dials: readonly Dial[]): Column | [] {
  const found = dials.flatMap(({ label, tolerance }) => {
    const effect = effects.find(({ dial }) => dial === label);
    if (!effect) return [];
    const error = Math.hypot(effect.error, TURN_ERROR * Math.hypot(...effect.perTurn));
    return { values: effect.perTurn.map((value) => value / tolerance), variance: (error / tolerance) ** 2 };
  });
  if (found.length < dials.length) return [];
  return { name, values: found.flatMap(({ values }) => values), variance: sum(found.map(({ variance }) => variance)) };
}

/** Least squares, in which a turn also costs the doubt that it brings. That rules out large turns that nearly cancel. */
function planWith(columns: Column[], fault: readonly number[]): Plan {
  const system = new LinearSystem(columns.length);
  fault.forEach((value, row) => {
    system.row.set(columns.map(({ values }) => values[row]));
    system.add(-value);
  });
  columns.forEach(({ variance }, k) => (system.normal[k * columns.length + k] += variance));
  const turns = Array.from(system.solve() ?? columns.map(() => 0));
  const left = fault.map((value, row) => value + sum(columns.map(({ values }, k) => turns[k] * values[row])));
  const sizes = left.flatMap((value, row) => (row % 2 === 0 ? Math.hypot(value, left[row + 1]) : []));
  const doubt = sum(columns.map(({ variance }, k) => variance * turns[k] ** 2));
  return { columns, turns, worst: Math.max(...sizes), cost: sum(sizes.map((size) => size * size)) + doubt };
}

/** The fewest screws that will do. */
function choosePlan(columns: readonly Column[], fault: readonly number[]): Plan {
  const plans = Array.from({ length: 2 ** columns.length }, (_, subset) =>
    planWith(
      columns.filter((_, k) => subset & (1 << k)),
      fault,
    ),
  );
  let [chosen] = plans;
  for (let count = 1; count <= columns.length && chosen.worst > CLOSE_ENOUGH; count++) {
    const ofCount = plans.filter((plan) => plan.columns.length === count);
    const best = lowest(ofCount, ({ cost }) => cost) ?? chosen;
    if (best.cost < WORTH_A_SCREW * chosen.cost || (best.worst < 1 && chosen.worst >= 1)) chosen = best;
  }
  return chosen;
}

/** Whether any screw was taught with these dials. With and without the bare lens, the gauge has different ones. */
export function mountKnows({ screws }: Mount, dials: readonly Dial[]): boolean {
  return screws.flatMap((screw) => columnOf(screw, dials)).length > 0;
}

/** Such as "Screw B: a quarter turn clockwise.", the largest first. Null when no screw would help. */
export function nextTurn({ screws }: Mount, dials: readonly Dial[]): string | null {
  const fault = dials.flatMap(({ value, tolerance }) => value.map((each) => each / tolerance));
  const { columns, turns } = choosePlan(
    screws.flatMap((screw) => columnOf(screw, dials)),
    fault,
  );
  const largest = lowest([...columns.keys()], (k) => -Math.abs(turns[k]) * Math.hypot(...columns[k].values));
  const amount = largest === undefined ? null : describeTurns(turns[largest]);
  return largest === undefined || amount === null ? null : `${screwLabel(columns[largest].name)}: ${amount}.`;
}
