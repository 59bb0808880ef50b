import Papa from 'papaparse';
import { InputError } from '../../base/errors.ts';
import { checkCount, LIMITS } from '../../base/limits.ts';
import { counted } from '../../base/text.ts';
import { parseNumber } from './text-file.ts';

const SPACES = ' ';
const DELIMITERS = [',', ';', '\t', '|', SPACES];
/** A title or comments may stand above the header. */
const MAX_PREAMBLE_LINES = 30;
const MAX_HEADER_LENGTH = 10_000;
const UNIT = /^(px|pixels?|[uµμmc]?m|in|inch|ft)$/i;
/** A spreadsheet would run a cell that starts with one of these. */
const FORMULA_START = /^'*[=+\-@\t\r]/;

/** "1,450" is a decimal among decimal commas, but may be a thousand and more among decimal points. */
class DecimalMarks {
  private readonly sure = new Set<string>();
  private readonly doubtful = new Map<string, string>();

  note(cell: string, line: number): void {
    const mark = /([.,])[^.,]*$/.exec(cell)?.[1];
    if (!mark) return;
    if (!/^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(cell)) this.sure.add(mark);
    else if (!this.doubtful.has(mark)) this.doubtful.set(mark, `Line ${line}: "${cell}"`);
    for (const [own, place] of this.doubtful) {
      if (this.sure.has(own === '.' ? ',' : '.'))
        throw new InputError(
          `${place} may be decimals or thousands, since other numbers have another decimal mark. Save it with no thousands separators.`,
        );
    }
  }
}

/** What a header's cells mean. */
export interface Columns {
  /** For each cell. */
  names: string[];
  /** By name: what a column's numbers are multiplied by. */
  scales?: Partial<Record<string, number>>;
  /** Why the table cannot be read, if this is its header. */
  fault?: string;
}

/** How a kind of table is known. */
export interface TableShape {
  required: readonly string[];
  /** The header that errors hold up as an example. */
  usual: readonly string[];
  columnsOf: (cells: string[]) => Columns;
}

export class Row {
  readonly line: number;
  private readonly cells: string[];
  private readonly header: Columns;
  private readonly marks: DecimalMarks;

  constructor(line: number, cells: string[], header: Columns, marks: DecimalMarks) {
    this.marks = marks;
    this.line = line;
    this.cells = cells;
    this.header = header;
  }

  has(column: string): boolean {
    return this.header.names.includes(column);
  }

  text(column: string): string {
    const cell = (this.cells[this.header.names.indexOf(column)] ?? '').trim();
    return cell.startsWith("'") && FORMULA_START.test(cell) ? cell.slice(1) : cell;
  }

  number(column: string): number {
    const cell = this.text(column);
    const value = parseNumber(cell);
    if (value !== null) this.marks.note(cell, this.line);
    const scale = this.header.scales?.[column] ?? 1;
    // The rounding makes 0.03 m exactly 30 mm.
    const scaled = value === null || scale === 1 ? value : Number((value * scale).toPrecision(15));
    if (scaled !== null && Number.isFinite(scaled)) return scaled;
    throw new InputError(
      `Line ${this.line}: ${column} ${cell === '' ? 'is empty' : `is "${cell.slice(0, 40)}"`}, where a number is needed.`,
    );
  }
}

/** "x (mm)" and "x [mm]" have a unit, which is given in lower case. */
export function splitUnit(cell: string): { name: string; unit: string | null } {
  const [, name, unit] = /^([^([]+)[([]([^()[\]]*)[)\]]$/.exec(cell) ?? [];
  return name ? { name: name.trim(), unit: unit.trim().toLowerCase() || null } : { name: cell, unit: null };
}

/** The columns are named exactly, but for case. A unit is passed over. */
function plainShape(columns: readonly string[]): TableShape {
  const columnsOf = (cells: string[]): Columns => {
    const names = cells.map((cell) => splitUnit(cell).name.toLowerCase());
    const units = new Set(cells.flatMap((cell, i) => (columns.includes(names[i]) && splitUnit(cell).unit) || []));
    return { names, fault: units.size > 1 ? `Give ${columns.join(', ')} in the same unit.` : undefined };
  };
  return { required: columns, usual: columns, columnsOf };
}

/** A name with a space in it stands in quotation marks. */
function splitAtSpaces(line: string): string[] {
  return (line.match(/"[^"]*"|\S+/g) ?? []).map((cell) => cell.replace(/^"(.*)"$/, '$1'));
}

function headerCells(line: string, delimiter: string): string[] {
  const bare = line.slice(0, MAX_HEADER_LENGTH).replace(/^ *[#%]+ */, '');
  const cells = delimiter === SPACES ? splitAtSpaces(bare.replace(/ (?=[([])/g, '')) : bare.split(delimiter);
  return cells.map((cell) =>
    cell
      .trim()
      .replace(/^"(.*)"$/, '$1')
      .trim(),
  );
}

interface Header extends Columns {
  index: number;
  delimiter: string;
  /** How many of the usual columns it has. */
  known: number;
}

/** The line that names the most columns. A comment above it may name some too. */
function likeliestHeader(lines: readonly string[], { usual, columnsOf }: TableShape): Header {
  let best: Header = { index: 0, delimiter: ',', names: [], known: 0 };
  for (const delimiter of DELIMITERS) {
    for (const [index, line] of lines.slice(0, MAX_PREAMBLE_LINES).entries()) {
      const columns = columnsOf(headerCells(line, delimiter));
      const known = usual.filter((name) => columns.names.includes(name)).length;
      // Prose is split at its spaces too, so it displaces a delimited header only if every word is a column.
      const isProse = delimiter === SPACES && best.known > 1 && columns.names.length > known;
      if (known > best.known && !isProse) best = { ...columns, index, delimiter, known };
    }
  }
  return best;
}

/** Units may stand in a row of their own, under the names. */
function withUnitsRow(header: Header, lines: readonly string[], { columnsOf }: TableShape): Header {
  const [cells, units] = [0, 1].map((below) => headerCells(lines[header.index + below] ?? '', header.delimiter));
  const bare = units.map((unit) => unit.replace(/^[([](.*)[)\]]$/, '$1').replace(/^-$/, ''));
  const stated = bare.filter(Boolean);
  if (cells.length !== units.length || stated.length === 0 || !stated.every((unit) => UNIT.test(unit))) return header;
  const joined = cells.map((cell, i) => (bare[i] ? `${splitUnit(cell).name} (${bare[i]})` : cell));
  return { ...header, ...columnsOf(joined), index: header.index + 1 };
}

function findHeader(lines: readonly string[], shape: TableShape): Header {
  const { required, usual } = shape;
  const header = withUnitsRow(likeliestHeader(lines, shape), lines, shape);
  const { names, known, fault } = header;
  const example = `The first line must name the columns, in their own order, such as ${usual.join(',')}.`;
  const missing = usual.filter((name) => !names.includes(name));
  const isWhole = !missing.some((name) => required.includes(name));
  if (!isWhole && known < Math.min(2, required.length - 1))
    throw new InputError(`No header was found, so it is not known which column is which. ${example}`);
  if (fault) throw new InputError(fault);
  if (!isWhole) throw new InputError(`The header lacks ${missing.join(', ')}. ${example}`);
  const twice = usual.find((name) => names.indexOf(name) !== names.lastIndexOf(name));
  if (twice) throw new InputError(`The header names ${twice} twice.`);
  return header;
}

function shapeOf(columns: readonly string[] | TableShape): TableShape {
  return 'required' in columns ? columns : plainShape(columns);
}

/** The names of the columns of what is most like a header. None when no line is. */
export function headerOf(text: string, columns: readonly string[] | TableShape): string[] {
  return likeliestHeader(text.split('\n', MAX_PREAMBLE_LINES), shapeOf(columns)).names;
}

/** NumPy writes the header as it was typed, which need not be with the rows' delimiter. */
function rowDelimiter(lines: readonly string[], { delimiter, names }: Header): string {
  const row = lines.find((line) => line.trim() !== '' && !line.startsWith('#')) ?? '';
  const fits = (each: string): boolean =>
    (each === SPACES ? splitAtSpaces(row) : row.split(each)).length === names.length;
  return delimiter !== SPACES && row.includes(delimiter) ? delimiter : (DELIMITERS.find(fits) ?? delimiter);
}

function splitRows(lines: readonly string[], delimiter: string, firstLine: number): string[][] {
  if (delimiter === SPACES) return lines.map((line) => (line.trimStart().startsWith('#') ? [] : splitAtSpaces(line)));
  const { data, errors } = Papa.parse<string[]>(lines.join('\n'), { delimiter, newline: '\n' });
  if (errors.length === 0) return data;
  throw new InputError(`Line ${firstLine + (errors[0].row ?? 0)}: a quotation mark is misplaced or never closed.`);
}

/** Reads delimited text whose header names at least `columns`, in any order and case. */
export function readTable(text: string, columns: readonly string[] | TableShape): Row[] {
  // Twice the rows leaves room for blank lines between them.
  const lines = text.split('\n', 2 * LIMITS.points + 2);
  checkCount(lines.length / 2, LIMITS.points, 'rows');
  const header = findHeader(lines, shapeOf(columns));
  const [body, firstLine, width] = [lines.slice(header.index + 1), header.index + 2, header.names.length];
  const delimiter = rowDelimiter(body, header);
  const marks = new DecimalMarks();
  return splitRows(body, delimiter, firstLine).flatMap((cells, i) => {
    const line = firstLine + i;
    if (cells.every((cell) => cell.trim() === '') || (cells[0].startsWith('#') && cells.length < header.known))
      return [];
    if (delimiter === SPACES && cells.length !== width)
      throw new InputError(
        `Line ${line} has ${counted(cells.length, 'cell')}, and the header has ${width}. ` +
          'Between spaces no cell may be empty, and a name with a space needs quotation marks.',
      );
    if (cells.slice(width).some((cell) => cell.trim() !== '')) {
      throw new InputError(
        `Line ${line} has more cells than the header. With decimal commas, separate the cells by semicolons.`,
      );
    }
    return [new Row(line, cells, header, marks)];
  });
}

/** Text that a spreadsheet would run gets an apostrophe, which `readTable` takes off again. NaN is written as nan. */
export function writeTable(columns: readonly string[], rows: (string | number)[][]): string {
  const cell = (value: string | number): string => {
    if (typeof value === 'number') return Number.isNaN(value) ? 'nan' : String(value);
    return FORMULA_START.test(value) ? `'${value}` : value;
  };
  // A spreadsheet set for another language splits at semicolons or tabs, and would start a new cell there.
  const quotes = (value: string): boolean => /[;\t]/.test(value);
  return `${Papa.unparse([[...columns], ...rows.map((row) => row.map(cell))], { newline: '\n', quotes })}\n`;
}
