// What kernels/ exports, where each function is explained. Arrays are passed by their addresses, and a truth comes as 0 or 1.
import type { Memory } from './webassembly.ts';

export interface Kernels {
  memory: Memory;
  firstFree(): number;
  twistOf(probe: number, reach: number): number;
  centerOnTwist(probe: number, polarity: number, minContrast: number): number;
  measureSquares(probe: number, reach: number): void;
  refineBySymmetry(
    probe: number,
    contrast: number,
    maxSquares: number,
    maxRadiusPx: number,
    maxPairs: number,
    tolerancePx: number,
    evenLighting: number,
  ): number;
  grayOfBytes(source: number, channels: number, count: number, target: number): void;
  addFraction(source: number, count: number, fraction: number, target: number): void;
  correlateBlocks(first: number, second: number, columns: number, rows: number, stride: number): number;
  halveToRgba(source: number, width: number, channels: number, rows: number, target: number): void;
  signPixels(source: number, width: number, height: number, columns: number, signs: number): void;
  findRegions(
    signs: number,
    width: number,
    height: number,
    minArea: number,
    maxArea: number,
    region: number,
    found: number,
  ): number;
  logGradient(source: number, width: number, height: number, values: number, strengths: number): void;
  thinEdges(values: number, strengths: number, width: number, height: number, edges: number): number;
  voteForCenters(
    edges: number,
    count: number,
    width: number,
    height: number,
    nearestPx: number,
    cellPx: number,
    votes: number,
  ): void;
  halve(source: number, width: number, rows: number, target: number): void;
  smooth(source: number, width: number, rows: number, scratch: number, target: number): void;
  respond(smoothed: number, width: number, rows: number, response: number): void;
  findSaddles(smoothed: number, response: number, width: number, first: number, end: number, saddles: number): number;
  fillGram(gram: number, width: number, columns: number, starts: number, rows: number): void;
  findNearest(
    a: number,
    countA: number,
    b: number,
    countB: number,
    unmatched: number,
    found: number,
    nearestToB: number,
  ): void;
}
