// An Excel workbook (Office Open XML), turned into the text that the readers of tables take.
import { XMLParser } from 'fast-xml-parser';
import Papa from 'papaparse';
import { InputError, messageOf } from '../../base/errors.ts';
import { unreadByContent } from '../../base/file-kinds.ts';
import { checkCount, LIMITS } from '../../base/limits.ts';
import { hasPointsHeader } from './points-file.ts';
import { decodeText, isZip } from './text-file.ts';
import { listZip, type ZippedFile } from './zip-file.ts';

/** Excel's own. */
const MAX_ROWS = 2 ** 20;
/** Cells further to the right are passed over, so that one stray cell cannot widen every row. */
const MAX_COLUMNS = 256;
const AS_CSV = 'Save the sheet as CSV.';

/** Children are lists under their tag, attributes are strings under "@name", and text is under "#text". */
type XmlElement = Partial<Record<string, XmlElement[] | string>>;

const parser = new XMLParser({
  ignoreAttributes: false,
  attributeNamePrefix: '@',
  removeNSPrefix: true,
  parseTagValue: false,
  trimValues: false,
  htmlEntities: true,
  alwaysCreateTextNode: true,
  isArray: (_name, _path, _isLeaf, isAttribute) => !isAttribute,
});

function within(element: XmlElement, ...tags: string[]): XmlElement[] {
  const step = (found: XmlElement[], tag: string): XmlElement[] =>
    found.flatMap(({ [tag]: children }) => (Array.isArray(children) ? children : []));
  return tags.reduce(step, [element]);
}

function field(element: XmlElement, key: string): string {
  const value = element[key];
  return typeof value === 'string' ? value : '';
}

/** Text is one piece, or runs that each have a style. */
function richText(element: XmlElement): string {
  return [...within(element, 't'), ...within(element, 'r', 't')].map((piece) => field(piece, '#text')).join('');
}

/** Of "AB12", 27. */
function columnOf(reference: string): number | null {
  const letters = /^[A-Z]{1,3}/.exec(reference)?.[0];
  return letters ? [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1 : null;
}

/** A formula gives the value that it last had. */
function cellText(cell: XmlElement, strings: readonly string[]): string {
  if (cell['@t'] === 'inlineStr') return within(cell, 'is').map(richText).join('');
  const value = field(within(cell, 'v').at(0) ?? {}, '#text');
  if (value === '' && cell.f && cell['@t'] !== 'str') return '=a formula with no saved value';
  return cell['@t'] === 's' ? (strings[Number(value)] ?? '') : value;
}

/** Each line has the number of its row. */
function sheetText(sheet: XmlElement, strings: readonly string[]): string {
  const lines: string[] = [];
  for (const row of within(sheet, 'worksheet', 'sheetData', 'row')) {
    const cells: string[] = [];
    let column = -1;
    for (const cell of within(row, 'c')) {
      column = columnOf(field(cell, '@r')) ?? column + 1;
      const text = cellText(cell, strings).replace(/\s*[\r\n]\s*/g, ' ');
      if (column < MAX_COLUMNS && text !== '') cells[column] = text;
    }
    const number = Math.max(parseInt(field(row, '@r')) || 0, lines.length + 1);
    checkCount(number, MAX_ROWS, 'rows');
    lines[number - 1] = Papa.unparse([Array.from(cells, (text = '') => text)], { delimiter: '\t' });
  }
  return Array.from(lines, (line = '') => line).join('\n');
}

async function sheetsOf(files: readonly ZippedFile[]): Promise<{ name: string; text: string }[]> {
  let room: number = LIMITS.workbookBytes;
  const part = async (path: string): Promise<XmlElement> => {
    const file = files.find(({ folder, name }) => `${folder}/${name}`.toLowerCase() === path.toLowerCase());
    if (!file) return {};
    if ((room -= file.size) < 0) throw new InputError(`The workbook is too large to be read. ${AS_CSV}`);
    const xml = decodeText(await file.read(LIMITS.workbookBytes));
    try {
      if (xml.includes('<!DOCTYPE')) throw new Error('it declares entities');
      return parser.parse(xml) as XmlElement;
    } catch (thrown) {
      throw new InputError(`The workbook is damaged (${messageOf(thrown).slice(0, 100)}). ${AS_CSV}`);
    }
  };
  const listed = within(await part('xl/workbook.xml'), 'workbook', 'sheets', 'sheet');
  if (listed.length === 0) throw new InputError(`It is a zip, but not an .xlsx workbook. ${AS_CSV}`);
  const links = within(await part('xl/_rels/workbook.xml.rels'), 'Relationships', 'Relationship');
  const strings = within(await part('xl/sharedStrings.xml'), 'sst', 'si').map(richText);
  const sheets: { name: string; text: string }[] = [];
  for (const sheet of listed.filter((each) => !/hidden/i.test(field(each, '@state')))) {
    const target = field(links.find((link) => link['@Id'] === sheet['@id']) ?? {}, '@Target');
    const text = sheetText(await part(target.startsWith('/') ? target.slice(1) : `xl/${target}`), strings);
    if (text.trim() !== '') sheets.push({ name: field(sheet, '@name'), text });
  }
  return sheets;
}

/**
 * Of a workbook, the sheet that holds the table, as text. Any other file comes back as it is. `holdsTable` tells the
 * table from notes on other sheets.
 */
export async function unpackTable(bytes: Uint8Array, holdsTable = hasPointsHeader): Promise<Uint8Array> {
  if (!isZip(bytes) || unreadByContent(bytes)) return bytes;
  const sheets = await sheetsOf(
    await listZip({ size: bytes.length, read: (at, length) => new Uint8Array(bytes.subarray(at, at + length)) }),
  );
  if (sheets.length === 0) throw new InputError('The workbook is empty.');
  const [first = sheets[0], second] = sheets.filter(({ text }) => holdsTable(text));
  if (second)
    throw new InputError(
      `The sheets "${first.name}" and "${second.name}" both hold a table. Put all the rows on one sheet, or save the one that is wanted as CSV.`,
    );
  return new TextEncoder().encode(first.text);
}
