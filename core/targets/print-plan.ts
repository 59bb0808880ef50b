// The size at which a target is printed, and the paper that it goes on.
import { InputError } from '../base/errors.ts';
import { formatMm } from '../base/text.ts';
import type { Layout } from './common/markers.ts';
import { isNamed, kindOf, type Target } from './registry.ts';
import { formatTarget, markersOf, patternSize, targetFlags } from './target.ts';

export type SizeMm = [width: number, height: number];

const PAPERS_MM = {
  A4: [210, 297],
  A3: [297, 420],
  A2: [420, 594],
  A1: [594, 841],
  A0: [841, 1189],
  Letter: [215.9, 279.4],
  Tabloid: [279.4, 431.8],
} satisfies Record<string, SizeMm>;

/** A `fit` page is as large as the target needs, for a plotter or a print shop. */
export type Paper = keyof typeof PAPERS_MM | 'fit';
export const PAPERS = [...Object.keys(PAPERS_MM), 'fit'] as Paper[];

export interface PrintRequest {
  target: Target;
  /** Null takes the largest whole number that fits the paper. */
  squareMm: number | null;
  /** Null takes the smallest A size that holds the target. */
  paper: Paper | null;
  layout: Layout;
}

export interface PrintPlan {
  /** With all that a print needs filled in. */
  target: Target;
  squareMm: number;
  paper: Paper;
  layout: Layout;
  pageMm: SizeMm;
  patternMm: SizeMm;
}

/** Printers leave the edge of the paper bare, and the detector needs bare paper round the pattern. */
export const PAGE_MARGIN_MM = 10;
/** Below the pattern, for the ruler and the settings. */
export const FOOTER_MM = 26;
/** Wide enough for the footer's text. */
const MIN_PAGE_MM = 210;
/** A PDF's page ends at 200 inches. */
const MAX_PAGE_MM = 5080;
const MIN_SQUARE_MM = 0.5;
/** A size that is chosen for the user is at least this. */
const MIN_CHOSEN_MM = 8;
const AUTOMATIC_PAPERS = ['A4', 'A3', 'A2', 'A1', 'A0'] as const;

/** The page, upright or on its side, that takes the larger squares. */
function roomOn(paper: keyof typeof PAPERS_MM, target: Target): { pageMm: SizeMm; largestMm: number } {
  const [across, down] = patternSize(target);
  const [short, long] = PAPERS_MM[paper];
  const room = (width: number, height: number): ReturnType<typeof roomOn> => ({
    pageMm: [width, height],
    largestMm: Math.min((width - 2 * PAGE_MARGIN_MM) / across, (height - 2 * PAGE_MARGIN_MM - FOOTER_MM) / down) + 1e-9,
  });
  const [upright, sideways] = [room(short, long), room(long, short)];
  return sideways.largestMm > upright.largestMm ? sideways : upright;
}

function pageFor({ target, squareMm, paper: asked }: PrintRequest): Pick<PrintPlan, 'paper' | 'pageMm' | 'squareMm'> {
  const noun = `${kindOf(target).words.unit}s`;
  const holds = (each: keyof typeof PAPERS_MM): boolean =>
    roomOn(each, target).largestMm >= (squareMm ?? MIN_CHOSEN_MM);
  const paper = asked ?? AUTOMATIC_PAPERS.find(holds) ?? (squareMm ? 'fit' : 'A0');
  if (paper === 'fit') {
    if (!squareMm) throw new InputError(`A page that fits the target needs the side of its ${noun}.`);
    const [width, height] = patternSize(target).map((squares) => Math.ceil(squares * squareMm + 2 * PAGE_MARGIN_MM));
    const pageMm: SizeMm = [Math.max(MIN_PAGE_MM, width), height + FOOTER_MM];
    if (Math.max(...pageMm) <= MAX_PAGE_MM) return { paper, pageMm, squareMm };
    throw new InputError(`The page would be over ${MAX_PAGE_MM} mm long. The side of the ${noun} is in millimetres.`);
  }
  const { pageMm, largestMm } = roomOn(paper, target);
  const tenthsMm = Math.floor(10 * largestMm) / 10;
  if (!squareMm) return { paper, pageMm, squareMm: Math.floor(largestMm) || tenthsMm };
  if (squareMm <= largestMm) return { paper, pageMm, squareMm };
  throw new InputError(
    `On ${paper} paper the ${noun} can be at most ${tenthsMm} mm, not ${formatMm(squareMm)}. Take larger paper, or smaller ${noun}.`,
  );
}

export function planPrint(request: PrintRequest): PrintPlan {
  if (request.squareMm !== null && request.squareMm < MIN_SQUARE_MM)
    throw new InputError(`A side of ${request.squareMm} mm is too small to print. It is in millimetres, not metres.`);
  const page = pageFor(request);
  const target = kindOf(request.target).forPrinting?.(request.target, page.squareMm) ?? request.target;
  const [across, down] = patternSize(target);
  const layout = markersOf(target)?.layouts.includes(request.layout) ? request.layout : 'current';
  return { ...page, target, layout, patternMm: [across * page.squareMm, down * page.squareMm] };
}

/** What tells the command line to look for this target. */
export function flagsOf({ target, squareMm }: PrintPlan): string {
  return targetFlags(target, squareMm);
}

/** Such as "charuco-5x7-6X6_250-30mm". */
export function fileStemOf({ target, squareMm, layout }: PrintPlan): string {
  const board = isNamed(target) ? formatTarget(target).replaceAll(':', '-') : `checkerboard-${formatTarget(target)}`;
  return `${board}-${formatMm(squareMm)}mm${layout === 'legacy' ? '-legacy' : ''}`;
}
