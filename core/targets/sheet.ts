// A page to print: the target, a ruler to check the scale by, and the settings. Millimetres from the top left.
import { formatMm } from '../base/text.ts';
import type { Disc, Rectangle } from './common/ink.ts';
import { loadMarkers } from './load-markers.ts';
import { flagsOf, FOOTER_MM, PAGE_MARGIN_MM, type PrintPlan, type SizeMm } from './print-plan.ts';
import { kindOf } from './registry.ts';
import { markersOf } from './target.ts';

export interface Label {
  text: string;
  /** Of the baseline's start, or of its middle when `centered`. */
  atMm: [x: number, y: number];
  heightMm: number;
  centered: boolean;
}

export interface Sheet {
  title: string;
  pageMm: SizeMm;
  ink: Rectangle[];
  discs?: Disc[];
  labels: Label[];
}

const TICK_WIDTH_MM = 0.15;
const RULER_STEP_MM = 50;
const MAX_RULER_MM = 1000;
const TEXT_MM = 2.9;

function ruler(left: number, top: number, lengthMm: number): Pick<Sheet, 'ink' | 'labels'> {
  const ticks = Array.from({ length: lengthMm + 1 }, (_, mm): Rectangle => {
    const heightMm = mm % 10 === 0 ? 4 : mm % 5 === 0 ? 2.8 : 1.6;
    return [left + mm - TICK_WIDTH_MM / 2, top, TICK_WIDTH_MM, heightMm];
  });
  const labels = Array.from({ length: lengthMm / 10 + 1 }, (_, i): Label => ({
    text: String(10 * i),
    atMm: [left + 10 * i, top + 6.6],
    heightMm: 2.4,
    centered: true,
  }));
  return { ink: [[left, top, lengthMm, TICK_WIDTH_MM], ...ticks], labels };
}

export async function drawSheet(plan: PrintPlan): Promise<Sheet> {
  const { target, squareMm, layout, pageMm, patternMm } = plan;
  const [kind, markers] = [kindOf(target), markersOf(target)];
  const print = markers ? { dictionary: await loadMarkers(markers), layout, squareMm } : undefined;
  const [left, top] = [(pageMm[0] - patternMm[0]) / 2, (pageMm[1] - FOOTER_MM - patternMm[1]) / 2];
  const pattern = kind
    .ink(target, print)
    .map(([x, y, width, height]): Rectangle => [
      left + x * squareMm,
      top + y * squareMm,
      width * squareMm,
      height * squareMm,
    ]);
  const discs = kind
    .discs?.(target)
    .map(([x, y, radius]): Disc => [left + x * squareMm, top + y * squareMm, radius * squareMm]);
  const [footerLeft, bottom] = [PAGE_MARGIN_MM + 2, pageMm[1] - PAGE_MARGIN_MM];
  const rulerMm = Math.min(MAX_RULER_MM, RULER_STEP_MM * Math.floor((pageMm[0] - 2 * footerLeft) / RULER_STEP_MM));
  const scale = ruler(footerLeft, bottom - 18.5, rulerMm);
  const title = kind.caption(target, `${formatMm(squareMm)} mm`, layout);
  const lines = [title, `Boresight: ${flagsOf(plan)}`, `Print at actual size. The ruler must measure ${rulerMm} mm.`];
  const settings = lines.map((text, i): Label => ({
    text,
    atMm: [footerLeft, bottom - 7.6 + 3.7 * i],
    heightMm: TEXT_MM,
    centered: false,
  }));
  return { title, pageMm, ink: [...pattern, ...scale.ink], discs, labels: [...scale.labels, ...settings] };
}
