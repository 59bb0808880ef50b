// Sets a line of text in any script: each letter in a font that has it, and each run in its own direction.
import bidiFactory from 'bidi-js';
import { create as parseFont, type Font } from 'fontkit';
import { ON_BASELINE, type Pdf } from '../files/pdf-file.ts';

/** A TrueType or OpenType file. `face` is the PostScript name of one font of a collection. */
export interface FontFile {
  bytes: Uint8Array;
  face?: string;
}

export interface Fonts {
  regular: FontFile;
  bold: FontFile;
  /** For the letters that those lack, in order of preference. */
  fallbacks: FontFile[];
}

export interface Style {
  size: number;
  bold?: boolean;
}

interface Face {
  name: string;
  font: Font;
}

interface Run {
  text: string;
  face: Face;
  /** In the Unicode bidirectional algorithm (UAX #9). An odd level runs from right to left. */
  level: number;
}

const bidi = bidiFactory();
const segmenter = new Intl.Segmenter('en');
/** fontkit lays these out from the right, whatever their level. Arabic digits are among them, and read from the left. */
const RIGHT_TO_LEFT = /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}]/u;

export function graphemesOf(text: string): string[] {
  return /^[ -~]*$/.test(text) ? [...text] : Array.from(segmenter.segment(text), ({ segment }) => segment);
}

/** Joiners and variation selectors need no glyph. */
export function canSet(font: Font, text: string): boolean {
  return [...text.replace(/\p{DI}/gu, '')].every(
    (letter) => letter >= ' ' && font.hasGlyphForCodePoint(letter.codePointAt(0) ?? 0),
  );
}

/** Rule L2 of UAX #9: from the highest level down, each stretch at or above that level is reversed. */
function inVisualOrder(runs: Run[], level = 1): Run[] {
  const [ordered, stretch]: Run[][] = [[], []];
  for (const run of [...runs, null]) {
    if (run && run.level >= level) stretch.push(run);
    else
      ordered.push(
        ...(stretch.length > 0 ? inVisualOrder(stretch.splice(0), level + 1).reverse() : []),
        ...(run ? [run] : []),
      );
  }
  return ordered;
}

/** As fontkit must be given it, for it to come out in the run's direction. */
function forFontkit({ text, level }: Run): string {
  const isReversed = level % 2 === 1;
  const shown = isReversed ? text.replace(/./gu, (letter) => bidi.getMirroredCharacter(letter) ?? letter) : text;
  return isReversed === RIGHT_TO_LEFT.test(text) ? shown : graphemesOf(shown).reverse().join('');
}

export class Typesetter {
  /** Some letter was in no font. */
  hasSpeltOut = false;
  private readonly pdf: Pdf;
  private readonly faces: Face[];

  constructor(pdf: Pdf, { regular, bold, fallbacks }: Fonts) {
    this.pdf = pdf;
    this.faces = [bold, regular, ...fallbacks].map(({ bytes, face }, i) => {
      pdf.registerFont(`font ${i}`, bytes, face);
      return { name: `font ${i}`, font: parseFont(bytes, face) as Font };
    });
  }

  /** A letter that no font has is spelt as its code, since an empty box would lose it. */
  settable(text: string): string {
    const spell = (letter: string): string => `[U+${letter.codePointAt(0)?.toString(16).toUpperCase()}]`;
    return graphemesOf(text.replace(/\s+/g, ' '))
      .map((grapheme) => {
        if (this.faceFor(grapheme, false)) return grapheme;
        this.hasSpeltOut = true;
        return [...grapheme].map(spell).join('');
      })
      .join('');
  }

  widthOf(text: string, style: Style): number {
    return this.runsOf(text, style).reduce((width, run) => width + this.widthOfRun(run, style), 0);
  }

  draw(text: string, left: number, baseline: number, style: Style): void {
    let x = left;
    for (const run of inVisualOrder(this.runsOf(text, style))) {
      this.pdf
        .font(run.face.name, style.size)
        .text(forFontkit(run), x, baseline, { ...ON_BASELINE, ...featuresOf(run) });
      x += this.widthOfRun(run, style);
    }
  }

  private widthOfRun(run: Run, { size }: Style): number {
    return this.pdf.font(run.face.name, size).widthOfString(forFontkit(run), featuresOf(run));
  }

  private faceFor(grapheme: string, bold = false): Face | undefined {
    return this.faces.slice(bold ? 0 : 1).find(({ font }) => canSet(font, grapheme));
  }

  private runsOf(text: string, { bold }: Style): Run[] {
    const levels = RIGHT_TO_LEFT.test(text) ? bidi.getEmbeddingLevels(text).levels : [];
    const runs: Run[] = [];
    let at = 0;
    for (const grapheme of graphemesOf(text)) {
      const [face, level, last] = [this.faceFor(grapheme, bold) ?? this.faces[1], levels[at] ?? 0, runs.at(-1)];
      if (last?.face === face && last.level === level) last.text += grapheme;
      else runs.push({ text: grapheme, face, level });
      at += grapheme.length;
    }
    return runs;
  }
}

/**
 * With no ligatures or kerning, a search of the PDF finds every Latin word. Other scripts may need theirs. Given any
 * features, PDFKit shapes a run whole, and not word by word from the left. Its types know only a list of those to turn on,
 * but fontkit also takes a record, and writes into it.
 */
function featuresOf({ text }: Run): PDFKit.Mixins.TextOptions {
  const features = /\p{sc=Latin}|\d/u.test(text) ? { liga: false, kern: false } : {};
  return { features: features as unknown as PDFKit.Mixins.OpenTypeFeatures[] };
}
