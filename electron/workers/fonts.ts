// The fonts of a certificate: our own, and the system's for the letters that ours lack.
import { create as parseFont, type Font } from 'fontkit';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import { canSet, graphemesOf, type FontFile, type Fonts } from '../../core/io/certificate/typesetter.ts';

function ownFont(name: string): FontFile {
  return { bytes: readFileSync(createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`)) };
}

function fontFolders(): string[] {
  const { WINDIR = 'C:\\Windows', LOCALAPPDATA = '', XDG_DATA_HOME = join(homedir(), '.local/share') } = process.env;
  if (process.platform === 'win32') return [join(WINDIR, 'Fonts'), join(LOCALAPPDATA, 'Microsoft/Windows/Fonts')];
  if (process.platform === 'darwin')
    return ['/System/Library/Fonts', '/Library/Fonts', join(homedir(), 'Library/Fonts')];
  return ['/usr/share/fonts', '/usr/local/share/fonts', join(XDG_DATA_HOME, 'fonts'), join(homedir(), '.fonts')];
}

function fontsIn(folder: string): string[] {
  try {
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
    return names.filter((name) => /\.(ttf|otf|ttc|otc)$/i.test(name)).map((name) => join(folder, name));
  } catch {
    return [];
  }
}

/** An upright sans serif of ordinary weight goes best with our own. */
function rankOf(path: string): number {
  const name = basename(path);
  return 2 * Number(/bold|italic|oblique|light|thin|black|mono/i.test(name)) + Number(!/sans/i.test(name));
}

/** Null for a file that cannot be read, or that has no outlines to embed, as a font of colour bitmaps has not. */
function open(path: string): (FontFile & { font: Font }) | null {
  try {
    const bytes = readFileSync(path);
    const parsed = parseFont(bytes);
    const font = 'fonts' in parsed ? parsed.fonts[0] : parsed;
    const { tables } = (font as unknown as { directory: { tables: Record<string, unknown> } }).directory;
    const name = font.postscriptName ?? '';
    if (!(tables.glyf ?? tables['CFF ']) || tables.sbix || tables.COLR || /LastResort/.test(name)) return null;
    return { bytes, font, face: 'fonts' in parsed ? name : undefined };
  } catch {
    return null;
  }
}

export function fontsFor(text: string): Fonts {
  const fonts: Fonts = { regular: ownFont('DejaVuSans'), bold: ownFont('DejaVuSans-Bold'), fallbacks: [] };
  const own = parseFont(fonts.regular.bytes) as Font;
  let lacking = [...new Set(graphemesOf(text.replace(/[\s\p{Cc}]/gu, ' ')))].filter((each) => !canSet(own, each));
  const paths = lacking.length > 0 ? fontFolders().flatMap(fontsIn).sort() : [];
  for (const path of paths.sort((a, b) => rankOf(a) - rankOf(b))) {
    const file = lacking.length > 0 ? open(path) : null;
    if (!file || !lacking.some((each) => canSet(file.font, each))) continue;
    lacking = lacking.filter((each) => !canSet(file.font, each));
    fonts.fallbacks.push({ bytes: file.bytes, face: file.face });
  }
  return fonts;
}
