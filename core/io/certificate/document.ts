// A certificate as plain data, so that its page and its PDF cannot say different things.
import type { Verdict } from '../../estimate/alignment/result.ts';

export interface Shape {
  /** SVG path data. */
  path: string;
  stroke?: string;
  fill?: string;
  width?: number;
}

export interface Label {
  x: number;
  y: number;
  text: string;
  /** The fraction of the text that lies before x. */
  align: 0 | 0.5 | 1;
}

/** In points, from the top left of a box of `FIGURE_SIZE`. */
export interface Figure {
  title: string;
  shapes: Shape[];
  labels: Label[];
}

export const FIGURE_SIZE = [246, 170] as const;
export const LABEL_POINTS = 7;
export const INK = { text: '#151a20', muted: '#525d6a', line: '#d3d9e0', accent: '#0b62b4', fail: '#b3261e' };

/** A shape as well as a colour, since certificates are photocopied. */
export const VERDICT_MARKS: Record<Verdict, { sign: string; color: string }> = {
  pass: { sign: '✓', color: '#116b39' },
  fail: { sign: '✗', color: INK.fail },
  inconclusive: { sign: '▲', color: '#825400' },
};

/** Its first column names the rows. */
export interface Table {
  /** It takes the whole width, and so must stand alone. */
  wide?: boolean;
  head?: string[];
  rows: string[][];
}

export interface CertificateSection {
  heading: string;
  /** They stand side by side. */
  tables: Table[];
  notes: string[];
  figures: Figure[];
  /** The captions of lines to write on. */
  blanks?: string[];
}

export interface Certificate {
  title: string;
  subject: string;
  number: string;
  outcome: { verdict: Verdict; label: string; reason: string };
  /** What must not be missed, such as that the views were simulated. */
  cautions: string[];
  sections: CertificateSection[];
  footer: string;
}
