// How each kind of output is told from other files. It is by their contents, since a name can be anything.
import { COLMAP_FILES } from '../../core/base/file-names.ts';
import { LIMITS } from '../../core/base/limits.ts';
import { TARGET_KINDS } from '../../core/targets/registry.ts';
import { readWithin } from '../terminal/files.ts';
import type { OutputKind } from './output-file.ts';
import { pdfInfo } from './pdf-info.ts';

function startingWith(what: string, pattern: RegExp): OutputKind {
  return { what, holds: (head) => pattern.test(head) };
}

/** `test` reads the whole file. One that it cannot read is of another kind. */
function whole(test: (bytes: Buffer) => boolean | Promise<boolean>): OutputKind['holds'] {
  return async (_, path) => {
    try {
      return await test(readWithin(path, LIMITS.documentBytes));
    } catch {
      return false;
    }
  };
}

function pdfWhere(test: (info: ReturnType<typeof pdfInfo>) => boolean): OutputKind['holds'] {
  return whole((bytes) => test(pdfInfo(bytes)));
}

function camerasWhere(
  test: (set: { format: string; cameras: unknown[] }) => boolean | Promise<boolean>,
): OutputKind['holds'] {
  return whole(async (bytes) => test((await import('../../core/io/interchange/read.ts')).readCameras(bytes)));
}

/** A spreadsheet may have saved it again, with a byte-order mark and its own separators. */
export function tableKind(what: string, columns: readonly string[]): OutputKind {
  return startingWith(what, new RegExp(`^(\xef\xbb\xbf)?${columns.join('[,;\t]')}\r?\n`));
}

export const POINTS_FILE = tableKind('a points file', ['view', 'point', 'u', 'v', 'x', 'y', 'z']);
export const TRACKS_FILE = tableKind('a tracks file', ['view', 'point', 'u', 'v']);
export const MEASURED_POINTS = tableKind('a table of measured points', ['point', 'x', 'y', 'z', 'error']);

/** Without its `format`, as `--json` prints it, it is known by being read. */
function ownJson(what: string, format: string, isRig: boolean): OutputKind {
  const isRead = camerasWhere((set) => set.format === 'boresight' && set.cameras.length > 1 === isRig);
  const stated = new RegExp(`^\\s*\\{\\s*"format":\\s*"${format}"`);
  return { what, holds: (head, path) => stated.test(head) || isRead(head, path) };
}

export const CAMERA_FILE = ownJson('a Boresight camera file', 'boresight-camera', false);
export const RIG_FILE = ownJson('a Boresight rig file', 'boresight-rig', true);
export const MOUNT_FILE = startingWith('a mount file', /"format":\s*"boresight-mount"/);
export const SPEC_FILE = startingWith('a spec file', /"format":\s*"boresight-spec"/);
export const UNIT_RECORD = startingWith('the record of a unit', /^\{\s*"format":\s*"boresight-unit"/);
export const BATCH_TABLE = startingWith('the table of a batch', /^(\xef\xbb\xbf)?unit[,;\t]verdict[,;\t]/);
export const OTHER_TOOLS_FILE: OutputKind = {
  what: 'a camera file in another tool’s format that Boresight writes',
  // A format that is only read, such as a SLAM system's settings, may hold much else.
  holds: camerasWhere(async ({ format }) => {
    const { FORMAT_NAMES } = await import('../../core/io/interchange/registry.ts');
    return format !== 'boresight' && FORMAT_NAMES.some((name) => name === format);
  }),
};

/** A zip whose first entry is the manifest. That entry's name starts at byte 30. */
export const SESSION_FILE = startingWith('a session file', /^PK[^]{28}session\.json/);
export const POINT_CLOUD = startingWith('a point cloud of Boresight’s', /^ply\nformat ascii 1\.0\ncomment Boresight\n/);
export const DIFFERENCE_MAP = startingWith(
  'a map of a difference',
  /^<svg [^>]*>\n<rect width="100%" height="100%" fill="white"\/><rect [^>]*fill="#1b1f25"/,
);

export function colmapFile(name: string): OutputKind {
  if (name === COLMAP_FILES.cameras)
    return { what: 'a list of COLMAP’s cameras', holds: camerasWhere(({ format }) => format === 'colmap') };
  // COLMAP's own has a title above, and colons and commas between the names.
  return startingWith(
    `COLMAP’s ${name}`,
    name === COLMAP_FILES.images ? /^#\s+IMAGE_ID,? QW/m : /^#\s+POINT3D_ID,? X/m,
  );
}

const certificatePdf = pdfWhere(({ creator }) => creator?.startsWith('Boresight') ?? false);

export const CERTIFICATE: OutputKind = {
  what: 'a certificate of Boresight’s',
  holds: (head, path) =>
    head.startsWith('%PDF')
      ? certificatePdf(head, path)
      : /^<!doctype html>[^]*default-src 'none'[^]*<title>(Calibration|Alignment) certificate/.test(head),
};

const targetPdf = pdfWhere(
  ({ title = '', creator, producer }) =>
    (creator ?? producer) === undefined && TARGET_KINDS.some(({ name }) => title.toLowerCase().includes(name)),
);
const targetSvg = whole((bytes) => bytes.includes('>Boresight: --board'));

export const TARGET_SHEET: OutputKind = {
  what: 'a target of Boresight’s',
  holds: (head, path) => (head.startsWith('%PDF') ? targetPdf : targetSvg)(head, path),
};

// A photo is a PNG or a JPEG too, so pictures are known by the habits of our encoder, which no camera shares.

/** Eight bits with an alpha channel, and no chunk between the header and the pixels. */
export const RECTIFIED_PICTURE: OutputKind = {
  what: 'a picture that Boresight rectified',
  holds: (head) => head.startsWith('\x89PNG') && head.startsWith('\x08\x06', 24) && head.startsWith('IDAT', 37),
};

/** JFIF 1.02, with the frame's header straight after it: no EXIF, and the quantisation tables later. */
export const PANORAMA: OutputKind = {
  what: 'a panorama of Boresight’s',
  holds: (head) => head.startsWith('JFIF\x00\x01\x02', 6) && head.startsWith('\xff\xc0', 20),
};

export const REMAP_TABLE = startingWith('a remap table', /^Pf\n\d+ \d+\n-1\.0\n/);
