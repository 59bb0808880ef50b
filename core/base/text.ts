/** "1 view", "3 views". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** "a, b and c". Of more than `most` names, the last place says how many more there are. */
export function listed(names: readonly string[], { most = Infinity, joiner = 'and' } = {}): string {
  const shown = names.length > most ? [...names.slice(0, most - 1), `${names.length - most + 1} more`] : names;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} ${joiner} ${shown.at(-1)}` : shown.join();
}

/** A value with its standard error, both rounded to the error's first two digits. */
export function withError(value: number, standardError: number | null): { value: string; error: string } {
  if (standardError === null || !(standardError > 0)) return { value: String(Number(value.toPrecision(6))), error: '' };
  const decimals = Math.min(8, Math.max(0, 1 - Math.floor(Math.log10(standardError))));
  // Rounding first drops the sign of a value that comes to zero.
  return { value: Number(value.toFixed(decimals)).toFixed(decimals), error: standardError.toFixed(decimals) };
}

/** Such as "3.96 ± 0.12", or the value alone when it has no error. */
export function plusMinus(exact: number, standardError: number | null = null): string {
  const { value, error } = withError(exact, standardError);
  return error ? `${value} ± ${error}` : value;
}

/** Two significant digits, in exponent form only where zeros would have to be counted. */
export function twoDigits(value: number): string {
  return value !== 0 && Math.abs(value) < 1e-4 ? value.toExponential(1) : String(Number(value.toPrecision(2)));
}

/** Orders file names as people number them, 2.jpg before 10.jpg, and the same way in every locale. */
export function compareNames(a: string, b: string): number {
  const [left, right] = [a, b].map((name) => name.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(24, '0')));
  if (left !== right) return left < right ? -1 : 1;
  return a < b ? -1 : Number(a > b);
}

const DIRECTIONS = ['right', 'lower right', 'bottom', 'lower left', 'left', 'upper left', 'top', 'upper right'];

/** The side of the picture toward which an offset points. */
export function directionName(dx: number, dy: number): string {
  return DIRECTIONS[Math.round(Math.atan2(dy, dx) / (Math.PI / 4)) & 7];
}

export function formatPixel([x, y]: readonly [number, number]): string {
  return `(${x.toFixed(1)}, ${y.toFixed(1)})`;
}

/** For HTML and SVG, in text and in attributes. */
export function escapeMarkup(text: string): string {
  return text.replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function formatMm(value: number): string {
  return String(Number(value.toFixed(3)));
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
