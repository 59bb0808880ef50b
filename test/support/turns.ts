const FRACTIONS = { sixteenth: 1 / 16, eighth: 1 / 8, quarter: 1 / 4, half: 1 / 2 };
const COUNTS = { a: 1, an: 1, one: 1, three: 3, five: 5, seven: 7 };

/** Reads "Screw B: a quarter turn clockwise" as an operator would. Null for any other sentence. */
export function readTurn(sentence) {
  const [, name, amount, way] = /^Screw (\w+): (.*) (clockwise|anticlockwise)/.exec(sentence) ?? [];
  if (!name) return null;
  const [, whole = 0] = /^(one|\d+) turn/.exec(amount) ?? [];
  const [, count, fraction] = /(\w+) (sixteenth|eighth|quarter|half)/.exec(amount) ?? [];
  const turns = (COUNTS[whole] ?? Number(whole)) + (fraction ? COUNTS[count] * FRACTIONS[fraction] : 0);
  return { name, turns: way === 'clockwise' ? turns : -turns };
}
