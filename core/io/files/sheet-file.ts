import { escapeMarkup } from '../../base/text.ts';
import { pathOf } from '../../targets/common/ink.ts';
import type { Sheet } from '../../targets/sheet.ts';

export const SHEET_FORMATS = ['pdf', 'svg'] as const;
export type SheetFormat = (typeof SHEET_FORMATS)[number];

const POINTS_PER_MM = 72 / 25.4;

function formatSvg({ title, pageMm: [width, height], ink, discs, labels }: Sheet): string {
  const texts = labels.map(
    ({ text, atMm: [x, y], heightMm, centered }) =>
      `<text x="${x.toFixed(2)}" y="${y.toFixed(2)}" font-size="${heightMm}"${centered ? ' text-anchor="middle"' : ''}>${escapeMarkup(text)}</text>`,
  );
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}mm" height="${height}mm" ` +
      `viewBox="0 0 ${width} ${height}" font-family="Helvetica, Arial, sans-serif">`,
    `<title>${escapeMarkup(title)}</title>`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    `<path d="${pathOf(ink, discs)}"/>`,
    ...texts,
    '</svg>\n',
  ].join('\n');
}

async function formatPdf({ title, pageMm, ink, discs = [], labels }: Sheet): Promise<Uint8Array> {
  const { ON_BASELINE, printAtTrueScale, writePdf } = await import('./pdf-file.ts');
  const toPoints = (mm: number): number => mm * POINTS_PER_MM;
  // Rounding the edges, not the sizes, keeps boxes that touch from parting by a hair.
  const edge = (mm: number): number => Number(toPoints(mm).toFixed(4));
  return writePdf({ Title: title }, (pdf) => {
    printAtTrueScale(pdf);
    pdf.addPage({ size: pageMm.map(toPoints) });
    // One fill for them all, as in the SVG.
    for (const [x, y, width, height] of ink)
      pdf.rect(edge(x), edge(y), edge(x + width) - edge(x), edge(y + height) - edge(y));
    for (const [x, y, radius] of discs) pdf.circle(toPoints(x), toPoints(y), toPoints(radius));
    pdf.fill();
    for (const { text, atMm, heightMm, centered } of labels) {
      const [x, y] = atMm.map(toPoints);
      pdf.fontSize(toPoints(heightMm));
      pdf.text(text, x - (centered ? pdf.widthOfString(text) / 2 : 0), y, ON_BASELINE);
    }
  });
}

export async function formatSheet(sheet: Sheet, format: SheetFormat): Promise<Uint8Array> {
  return format === 'pdf' ? formatPdf(sheet) : new TextEncoder().encode(formatSvg(sheet));
}
