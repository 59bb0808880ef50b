// The most that Boresight takes in. Each is far above real use, and is checked before the costly part of the work.
import { InputError } from './errors.ts';

const MB = 2 ** 20;

export const LIMITS = {
  photoPixels: 250e6,
  /** Within what SQLite takes as one value. */
  photoBytes: 500 * MB,
  /** The samples of a TIFF that is unpacked in JavaScript. */
  rasterBytes: 1024 * MB,
  tableBytes: 200 * MB,
  /** The XML that an .xlsx file unpacks to: some 200,000 rows of points. */
  workbookBytes: 64 * MB,
  /** For camera, target and mirror files, and OpenCV's corner files. A spline's covariance takes 3 MB for each camera. */
  documentBytes: 32 * MB,
  documentDepth: 32,
  /** The YAML parser compares each key with those before it. */
  yamlKeys: 10_000,
  yamlAliases: 100,
  views: 5000,
  points: 2e6,
  cameras: 1000,
  requestBytes: 8 * MB,
  frameBytes: 256 * MB,
  videoBytes: 64 * 1024 * MB,
  sessionBytes: 64 * 1024 * MB,
  /** All that a zip of photos unpacks to. */
  zipBytes: 8 * 1024 * MB,
  /** Photos hardly pack at all, and tables about tenfold. */
  sessionPacking: 200,
} as const;

export function formatBytes(bytes: number): string {
  return bytes >= 1024 * MB ? `${Math.round(bytes / 1024 / MB)} GB` : `${Math.round(bytes / MB)} MB`;
}

export function checkSize(bytes: number, limit: number): void {
  if (bytes > limit)
    throw new InputError(`The file is larger than ${formatBytes(limit)}, the most that is read of its kind.`);
}

/** `things` is a plural, such as "views". */
export function checkCount(count: number, limit: number, things: string): void {
  if (count > limit)
    throw new InputError(
      `There are more than ${limit.toLocaleString('en')} ${things}, the most that are read. Use fewer.`,
    );
}
