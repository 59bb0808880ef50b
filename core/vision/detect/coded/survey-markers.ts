// Reads whatever boards of markers one photo shows, knowing nothing of their kind, size or dictionary.
import type { Vec2 } from '../../../base/geometry/vector.ts';
import type { GrayImage } from '../../../base/image/image.ts';
import { buildPyramid } from '../../../base/image/pyramid.ts';
import { lowest } from '../../../base/math/statistics.ts';
import { DICTIONARIES, type DictionaryName } from '../../../targets/common/dictionaries.ts';
import type { Cell, MarkerPattern } from '../../../targets/common/markers.ts';
import { loadMarkers } from '../../../targets/load-markers.ts';
import { kindOf } from '../../../targets/registry.ts';
import { markersOf } from '../../../targets/target.ts';
import { Claims } from '../corners/claims.ts';
import { mapOfQuad } from './cell-map.ts';
import { Decoder } from './decoder.ts';
import { measureSpacing } from './grow-coded.ts';
import { findSequence, MIN_SEQUENCE_MARKERS, type IdSequence } from './id-sequence.ts';
import { growMarked, styleOfQuad, type MarkedLattice } from './marked-lattice.ts';
import { isPlain, readMarker } from './marker-reader.ts';
import { NUMBERINGS, type CodedKind, type CodedTarget } from './numbering.ts';
import { patchSides, type PatchSide } from './patch-sides.ts';
import { findQuads, type Quad } from './quads.ts';

/** A connected part of a board. Its slots are the board's, but for a shift. */
export interface MarkerPatch {
  kind: CodedKind;
  /** The largest dictionary of the markers' series. */
  family: DictionaryName;
  /** The width of the whole board, in slots. */
  columns: number;
  markers: { id: number; slot: Cell; pixel: Vec2 }[];
  /** Its lowest and highest column, then its lowest and highest row. */
  sides: PatchSide[];
  /** An AprilGrid's, in tags. Null when no gap could be measured. */
  spacing: number | null;
}

export interface MarkerSurvey {
  patches: MarkerPatch[];
}

/** What a quad is tried as. A lattice grows from a spacing that is wrong by up to half, so three cover them all. */
const TRIALS: { kind: CodedKind; spacing: number }[] = [
  { kind: 'aprilgrid', spacing: 0.3 },
  { kind: 'charuco', spacing: 0 },
  { kind: 'aprilgrid', spacing: 0.14 },
  { kind: 'aprilgrid', spacing: 0.7 },
];
/** For the first look at a quad. The border of a marker with 4 to 7 bits covers that of one with 6, or nearly. */
const TRIAL_BITS = 6;
/** Levels larger than full HD are passed over. Markers are still read at full resolution; only their squares must show. */
const MAX_LEVEL_PIXELS = 2_100_000;

const decoders = new Map<string, Decoder>();

function trialTarget(kind: CodedKind, dictionary: DictionaryName, spacing: number): CodedTarget {
  return NUMBERINGS[kind].targetOf({ counts: [4, 4], dictionary, firstId: 0, spacing });
}

function patternOf(target: CodedTarget): MarkerPattern {
  return markersOf(target) as MarkerPattern;
}

async function decoderOf(target: CodedTarget): Promise<Decoder> {
  const pattern = patternOf(target);
  const key = `${target.kind} ${pattern.dictionary}`;
  const decoder = decoders.get(key) ?? new Decoder(await loadMarkers(pattern));
  decoders.set(key, decoder);
  return decoder;
}

/** The dictionary that puts the most markers in order. None is loaded unless enough squares hold something like one. */
async function decodeLattice(
  pyramid: readonly GrayImage[],
  kind: CodedKind,
  { squares, style }: MarkedLattice,
): Promise<(IdSequence & { family: DictionaryName }) | undefined> {
  const numbering = NUMBERINGS[kind];
  const found: (IdSequence & { family: DictionaryName })[] = [];
  for (const bitsAcross of new Set(numbering.families.map((family) => DICTIONARIES[family][0]))) {
    const read = squares.flatMap(({ cell, map }) => {
      const bits = readMarker(pyramid, map, { ...style, bitsAcross });
      return bits?.includes(0) && bits.includes(1) ? [{ cell, bits }] : [];
    });
    if (read.length < MIN_SEQUENCE_MARKERS) continue;
    for (const family of numbering.families.filter((each) => DICTIONARIES[each][0] === bitsAcross)) {
      const target = trialTarget(kind, family, style.margin);
      const decoder = await decoderOf(target);
      const cells = read.map(({ cell, bits }) => ({ cell, readings: decoder.decode(bits) }));
      const sequence = findSequence(numbering, cells, decoder.maxWrongBits, kindOf(target).countRange);
      if (sequence && 2 * sequence.markers.length > squares.length) return { ...sequence, family };
      if (sequence) found.push({ ...sequence, family });
    }
  }
  return lowest(found, ({ markers }) => -markers.length);
}

class PatchSearch {
  readonly patches: MarkerPatch[] = [];
  /** Of the lattices that were decoded, and by trial of those that were not. */
  readonly claims = new Claims();
  private readonly failures = TRIALS.map(() => new Claims());
  private readonly pyramid: readonly GrayImage[];

  constructor(pyramid: readonly GrayImage[]) {
    this.pyramid = pyramid;
  }

  async tryQuad(quad: Quad): Promise<void> {
    const { pyramid, claims, failures } = this;
    if (isPlain(pyramid, mapOfQuad(quad))) return;
    for (const [i, { kind, spacing }] of TRIALS.entries()) {
      if (quad.corners.some(([x, y]) => claims.holds(x, y))) return;
      if (quad.corners.every(([x, y]) => failures[i].holds(x, y))) continue;
      const pattern = patternOf(trialTarget(kind, NUMBERINGS[kind].families[0], spacing));
      const style = styleOfQuad(pyramid, quad, pattern, TRIAL_BITS);
      const marked = style && growMarked(pyramid, quad, pattern, style);
      if (!marked) continue;
      const sequence = await decodeLattice(pyramid, kind, marked);
      (sequence ? claims : failures[i]).claim(marked.lattice);
      if (!sequence) continue;
      const maps = new Map(marked.squares.map(({ cell, map }) => [cell, map]));
      this.patches.push({
        kind,
        family: sequence.family,
        columns: sequence.columns,
        markers: sequence.markers.map(({ id, slot, cell }) => ({
          id,
          slot,
          pixel: maps.get(cell)?.pixelAt(0.5, 0.5) ?? [NaN, NaN],
        })),
        sides: patchSides(pyramid[0], pattern, NUMBERINGS[kind], marked.lattice, sequence),
        spacing: pattern.gap === null ? null : measureSpacing(marked.lattice) || null,
      });
    }
  }
}

/** The result is plain data, for `recognizeCoded`. */
export async function surveyMarkers(image: GrayImage): Promise<MarkerSurvey> {
  const pyramid = buildPyramid(image);
  const search = new PatchSearch(pyramid);
  for (let level = pyramid.length - 1; level >= 0 && pyramid[level].data.length <= MAX_LEVEL_PIXELS; level--)
    for (const quad of findQuads(pyramid[level], level, (x, y) => search.claims.holds(x, y)))
      await search.tryQuad(quad);
  return { patches: search.patches };
}
