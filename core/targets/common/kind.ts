import type { z } from 'zod';
import type { Vec2 } from '../../base/geometry/vector.ts';
import type { GrayImage } from '../../base/image/image.ts';
import type { Disc, MarkerPrint, Rectangle } from './ink.ts';
import type { BoardSize, GridDetector, LatticeGrid } from './lattice.ts';
import type { Layout, MarkerPattern } from './markers.ts';

/** It is handed in, since loading it would slow the start of every command. */
export type Zod = typeof z;

/** The searches of core/vision, handed to a kind so that it can choose or build its detector. */
export interface Finders {
  /** `expected` only chooses between several boards. */
  corners(expected?: BoardSize): GridDetector;
  /** Corners that the target's markers number. */
  markedCorners(): Promise<GridDetector>;
  /** The centres of circles, on the square lattice of their nearest neighbours. */
  circles(image: GrayImage, finestLevel?: number): LatticeGrid | null;
}

/** A field of a target beside its counts. The app shows it, and a number is also a flag of the commands. */
export type TargetSetting = { key: string; label: string } & (
  | { choices: readonly string[] }
  | {
      /** A whole number that `--board` holds. An empty field means the lowest. */
      wholeRange: [low: number, high: number];
    }
  | {
      /** Such as "--marker <MM>". */
      flag: string;
      help: string;
      /** What the help says happens without it, when a target is looked for and when one is printed. */
      defaults: { sought: string; printed: string };
      /** Without one, any positive number. */
      range?: [low: number, high: number];
      /** The value when the field is empty. */
      fallback: number | null;
      /** Why the value cannot go with this side of a square. */
      conflict?(value: number, squareMm: number): string | null;
    }
);

/** All that the program knows of one kind of target. `T` is a target's plain data. Lengths are in squares. */
export interface TargetKind<T> {
  /** In `--board`, in a stored target's `kind`, and in the names of files. */
  name: string;
  words: {
    /** For choosing it in the app, and in a sentence, such as "an AprilGrid". */
    choice: string;
    phrase: string;
    /** What its counts count, and the shape whose side sets the scale. Both are singular. */
    counted: string;
    unit: string;
    /** What is measured, where that is not a corner. */
    point?: string;
    /** For `--board`: how it is written, and what that gives. */
    example: string;
    meaning: string;
    /** What the app asks of the operator. */
    instruction: string;
    detail: string;
  };

  // The schema.
  schema(z: Zod): z.ZodType<T, T>;
  /** What the app starts from. Null leaves the size to the photos. */
  usual: T | null;
  countRange: [low: number, high: number];
  counts(target: T): [columns: number, rows: number];
  withCounts(target: T, counts: [columns: number, rows: number]): T;
  settings: TargetSetting[];
  /** From "name:COLUMNSxROWS:more". Null when `more` is not what this kind takes. */
  parse(counts: [columns: number, rows: number], more: string[]): T | null;
  formatMore?(target: T): string[];
  /** Why no such target can exist, beyond its counts and its settings' ranges. */
  fault?(target: T): string | null;
  /** From Kalibr's target file of this `target_type`. `read` checks the file against a schema. */
  kalibr?: {
    type: string;
    /** A key that only its files have, for one that states no type, as Basalt's do. */
    key: string;
    parse(
      z: Zod,
      read: <Value>(schema: z.ZodType<Value>) => Value,
    ): { target: T; squareMetres: number; heightMetres?: number };
  };

  // The points.
  pointCounts(target: T): BoardSize;
  pointAt(target: T, column: number, row: number): Vec2;
  /** How far the pattern reaches beyond its outermost points. */
  border(target: T): number;
  markers?(target: T): MarkerPattern;
  /** Without markers: the ways to number a grid so that it lies on a board of this size. None when it is too large. */
  numberings?(grid: LatticeGrid, board: BoardSize): LatticeGrid[];

  // The detector. With no target, it finds one of any size, if the kind's `usual` is null.
  detector(finders: Finders, target: T | null): GridDetector | Promise<GridDetector>;
  /** What a photo needs for the target to be found in it. */
  legibilityAdvice(target: T): string;
  /** Without markers: what to do when the detector reports a misfit. */
  misfitAdvice?: string;
  /** Such as "5×7 ChArUco board". */
  title(target: T): string;

  // The artwork, from the top left of the pattern. Without `markers`, marked squares are drawn plain.
  ink(target: T, markers?: MarkerPrint): Rectangle[];
  discs?(target: T): Disc[];
  /** Whether some of its sizes can be printed in an older layout. */
  hasLegacyLayout?: boolean;
  /** Fills in what a print needs, or throws an `InputError` when it cannot be printed at this size. */
  forPrinting?(target: T, squareMm: number): T;
  /** The line under the print, which has the kind's name in it. `side` is that of a square, with its unit. */
  caption(target: T, side: string, layout: Layout): string;
}
