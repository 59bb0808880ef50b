import { sum } from '../../base/math/statistics.ts';
import { writePdf, type Pdf } from '../files/pdf-file.ts';
import {
  FIGURE_SIZE,
  INK,
  LABEL_POINTS,
  VERDICT_MARKS,
  type Certificate,
  type CertificateSection,
  type Figure,
  type Table,
} from './document.ts';
import { graphemesOf, Typesetter, type Fonts, type Style as TypeStyle } from './typesetter.ts';

interface Style extends TypeStyle {
  color?: string;
  align?: number;
}

// A4, in points.
const [PAGE_WIDTH, PAGE_HEIGHT] = [595.28, 841.89];
const MARGIN = 42;
const WIDTH = PAGE_WIDTH - 2 * MARGIN;
const GAP = WIDTH - 2 * FIGURE_SIZE[0];
const BODY = { size: 8.5 };
const LINE = 1.45;
const CELL_GAP = 8;

const SPELT_OUT = 'The computer that made this had no font for the letters that are given by their codes, as [U+…].';

class Pages {
  y = MARGIN;
  readonly pdf: Pdf;
  readonly type: Typesetter;

  constructor(pdf: Pdf, fonts: Fonts) {
    [this.pdf, this.type] = [pdf, new Typesetter(pdf, fonts)];
    this.addPage();
  }

  private addPage(): void {
    this.pdf.addPage({ size: [PAGE_WIDTH, PAGE_HEIGHT] });
    this.y = MARGIN;
  }

  makeRoom(height: number): void {
    if (this.y + height > PAGE_HEIGHT - MARGIN) this.addPage();
  }

  widthOf(text: string, style: Style): number {
    return this.type.widthOf(this.type.settable(text), style);
  }

  lines(text: string, style: Style, width: number): string[] {
    const words = this.type.settable(text).split(/(?<= )/);
    const pieces = words.flatMap((word) => (this.widthOf(word, style) > width ? graphemesOf(word) : word));
    const lines = [''];
    for (const piece of pieces) {
      if (this.widthOf((lines[lines.length - 1] + piece).trimEnd(), style) > width) lines.push('');
      lines[lines.length - 1] += piece;
    }
    return lines.map((line) => line.trimEnd());
  }

  text(text: string, x: number, baseline: number, style: Style): void {
    const { color = INK.text, align = 0 } = style;
    const left = x - align * this.widthOf(text, style);
    this.pdf.fillColor(color);
    this.type.draw(this.type.settable(text), left, baseline, style);
  }

  /** `y` is its lower edge. */
  rule(x: number, y: number, width: number, color: string, height: number): void {
    this.pdf
      .fillColor(color)
      .rect(x, y - height, width, height)
      .fill();
  }

  paragraph(text: string, style: Style): void {
    for (const line of this.lines(text, style, WIDTH)) {
      this.makeRoom(LINE * style.size);
      this.text(line, MARGIN, this.y + style.size, style);
      this.y += LINE * style.size;
    }
  }
}

/** Columns that fit share what is left over. Those that do not are cut back, the widest first. */
function columnWidths(pages: Pages, grid: readonly string[][], width: number): number[] {
  const wanted = (grid.at(0) ?? []).map(
    (_, k) => Math.max(...grid.map((row) => pages.widthOf(row[k], BODY))) + CELL_GAP,
  );
  const total = (most: number): number => wanted.reduce((all, each) => all + Math.min(each, most), 0);
  let most = width;
  while (total(most) > width) most--;
  return wanted.map((each) => Math.min(each, most) + (width - total(most)) / wanted.length);
}

/** Rows go down the page together, so that tables side by side break across pages as one. */
function drawTables(pages: Pages, tables: readonly Table[]): void {
  const width = tables.some(({ wide }) => wide) ? WIDTH : FIGURE_SIZE[0];
  const grids = tables.map(({ head, rows }) => (head ? [head, ...rows] : rows));
  const widths = grids.map((grid) => columnWidths(pages, grid, width));
  for (let row = 0; grids.some((grid) => row < grid.length); row++) {
    const laid = grids.map((grid, table) =>
      (grid.at(row) ?? ['']).map((cell, k) => pages.lines(cell, BODY, widths[table][k] - CELL_GAP + 0.01)),
    );
    const height = LINE * BODY.size * Math.max(...laid.flat().map(({ length }) => length)) + 1;
    pages.makeRoom(height);
    laid.forEach((cells, table) => {
      if (row >= grids[table].length) return;
      const left = MARGIN + table * (width + GAP);
      cells.forEach((lines, column) => {
        const style = {
          ...BODY,
          align: Number(column > 0),
          color: column === 0 || (row === 0 && tables[table].head) ? INK.muted : INK.text,
        };
        const x = column === 0 ? left : left + sum(widths[table].slice(0, column + 1));
        lines.forEach((line, i) => pages.text(line, x, pages.y + BODY.size * (1.1 + LINE * i), style));
      });
      pages.rule(left, pages.y + height, width, INK.line, 0.4);
    });
    pages.y += height;
  }
}

function drawFigure(pages: Pages, { title, shapes, labels }: Figure, left: number): void {
  pages.text(title, left, pages.y + BODY.size, { ...BODY, bold: true });
  const top = pages.y + 12;
  const pdf = pages.pdf.save().translate(left, top).lineCap('round');
  for (const { path, fill, stroke, width = 1 } of shapes) {
    // A colour may not be set between a path and its painting.
    if (fill) pdf.fillColor(fill);
    if (stroke) pdf.strokeColor(stroke).lineWidth(width);
    pdf.path(path)[fill && stroke ? 'fillAndStroke' : fill ? 'fill' : 'stroke']();
  }
  pdf.restore();
  for (const { x, y, text, align } of labels)
    pages.text(text, left + x, top + y, { size: LABEL_POINTS, color: INK.muted, align });
}

function drawBlanks(pages: Pages, captions: readonly string[]): void {
  const width = (WIDTH + GAP) / captions.length;
  pages.y += 26;
  captions.forEach((caption, i) => {
    pages.rule(MARGIN + i * width, pages.y, width - GAP, INK.text, 0.6);
    pages.text(caption, MARGIN + i * width, pages.y + 10, { ...BODY, color: INK.muted });
  });
  pages.y += 16;
}

function drawOutcome(pages: Pages, { verdict, label, reason }: Certificate['outcome']): void {
  const { sign, color } = VERDICT_MARKS[verdict];
  pages.y += 6;
  pages.rule(MARGIN, pages.y, WIDTH, color, 1.5);
  pages.y += 4;
  pages.paragraph(`${sign} ${label}`, { size: 19, bold: true, color });
  pages.paragraph(reason, { size: 10 });
  pages.y += 6;
  pages.rule(MARGIN, pages.y, WIDTH, color, 1.5);
  pages.y += 3;
}

function drawSection(pages: Pages, { heading, tables, notes, figures, blanks }: CertificateSection): void {
  pages.y += 8;
  pages.makeRoom(tables.length > 0 ? 110 : 70);
  pages.paragraph(heading, { size: 11, bold: true });
  pages.rule(MARGIN, pages.y, WIDTH, INK.accent, 1);
  pages.y += 3;
  drawTables(pages, tables);
  pages.y += 5;
  for (const note of notes) pages.paragraph(note, { ...BODY, color: INK.muted });
  if (blanks) drawBlanks(pages, blanks);
  for (let i = 0; i < figures.length; i += 2) {
    pages.y += 6;
    pages.makeRoom(FIGURE_SIZE[1] + 12);
    figures
      .slice(i, i + 2)
      .forEach((figure, column) => drawFigure(pages, figure, MARGIN + column * (FIGURE_SIZE[0] + GAP)));
    pages.y += FIGURE_SIZE[1] + 12;
  }
}

function drawCertificate(pages: Pages, certificate: Certificate): void {
  const { title, subject, number, outcome, cautions, sections, footer } = certificate;
  pages.paragraph(title, { size: 19, bold: true });
  if (subject) pages.paragraph(subject, { size: 11, color: INK.muted });
  drawOutcome(pages, outcome);
  for (const caution of cautions) pages.paragraph(caution, { ...BODY, bold: true, color: INK.fail });
  for (const section of sections) drawSection(pages, section);
  if (pages.type.hasSpeltOut) pages.paragraph(SPELT_OUT, { ...BODY, color: INK.fail });
  const { count } = pages.pdf.bufferedPageRange();
  const [baseline, style] = [PAGE_HEIGHT - MARGIN / 2, { size: LABEL_POINTS, color: INK.muted }];
  for (let i = 0; i < count; i++) {
    pages.pdf.switchToPage(i);
    pages.text(`Certificate ${number} · ${footer}`, MARGIN, baseline, style);
    pages.text(`Page ${i + 1} of ${count}`, MARGIN + WIDTH, baseline, { ...style, align: 1 });
  }
}

export function formatCertificatePdf(certificate: Certificate, fonts: Fonts): Promise<Uint8Array> {
  const { title, subject, footer } = certificate;
  const info = { Title: [title, subject].filter(Boolean).join(': '), Creator: footer };
  return writePdf(info, (pdf) => drawCertificate(new Pages(pdf, fonts), certificate));
}
