import { InputError } from '../../base/errors.ts';
import { unreadByContent } from '../../base/file-kinds.ts';
import { checkSize, LIMITS } from '../../base/limits.ts';

function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | null {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] > 0 && bytes[1] === 0)) return 'utf-16le';
  return (bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] > 0) ? 'utf-16be' : null;
}

/** As a workbook is. */
export function isZip(bytes: Uint8Array): boolean {
  return [0x50, 0x4b, 3, 4].every((byte, i) => bytes[i] === byte);
}

/** Text as editors and spreadsheets save it: UTF-8 or UTF-16, marked or not, or else the Windows code page. */
export function decodeText(bytes: Uint8Array): string {
  checkSize(bytes.length, LIMITS.tableBytes);
  let text: string;
  try {
    text = new TextDecoder(utf16Order(bytes) ?? 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder('windows-1252').decode(bytes);
  }
  if (text.includes('\0')) throw new InputError(unreadByContent(bytes) ?? 'It is not a text file.');
  if (text.trim() === '') throw new InputError('The file is empty.');
  return text.replace(/\r\n?/g, '\n');
}

/** For a file that is parsed as a whole. */
export function decodeDocument(bytes: Uint8Array): string {
  checkSize(bytes.length, LIMITS.documentBytes);
  // Word processors and web pages put these in place of spaces and minus signs.
  return decodeText(bytes).replaceAll('\u00a0', ' ').replaceAll('\u2212', '-');
}

/** The cells of each line that is neither blank nor a comment. */
export function dataLines(text: string): { line: number; cells: string[] }[] {
  return text.split('\n').flatMap((raw, i) => {
    const content = raw.trim();
    return content === '' || content.startsWith('#') ? [] : { line: i + 1, cells: content.split(/\s+/) };
  });
}

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Groups of thousands that cannot be decimals: the other mark follows them, or they are set off by spaces. */
const GROUPED =
  /^[+-]?\d{1,3}(?:(,)\d{3}(?:,\d{3})*\.\d*|(\.)\d{3}(?:\.\d{3})*,\d*|([\s'’])\d{3}(?:\3\d{3})*(?:[.,]\d*)?)$/;

/** A lone comma within a cell is a decimal comma. Null when the cell is no number. */
export function parseNumber(cell: string): number | null {
  const signed = cell.replace('−', '-');
  const separator = GROUPED.exec(signed)?.slice(1).find(Boolean);
  const plain = (separator ? signed.replaceAll(separator, '') : signed).replace(',', '.');
  return NUMBER.test(plain) && Number.isFinite(Number(plain)) ? Number(plain) : null;
}

export function numbersOnLine(line: number, cells: readonly string[]): number[] {
  return cells.map((cell) => {
    const value = parseNumber(cell);
    if (value === null) throw new InputError(`Line ${line} has "${cell.slice(0, 40)}", where a number is needed.`);
    return value;
  });
}
