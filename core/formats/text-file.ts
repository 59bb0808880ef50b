import { InputError } from '../errors.ts';

function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | null {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] > 0 && bytes[1] === 0)) return 'utf-16le';
  return (bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] > 0) ? 'utf-16be' : null;
}

/** Text as editors and spreadsheets save it: UTF-8 or UTF-16, marked or not, or else the Windows code page. */
export function decodeText(bytes: Uint8Array): string {
  let text: string;
  try {
    text = new TextDecoder(utf16Order(bytes) ?? 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder('windows-1252').decode(bytes);
  }
  if (text.includes('\0')) throw new InputError('It is not a text file.');
  if (text.trim() === '') throw new InputError('The file is empty.');
  return text.replace(/\r\n?/g, '\n');
}
