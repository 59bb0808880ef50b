// What a file is, by its name and its first bytes, and what to do with one that is sound but is not read.
import { groupBy } from './collections.ts';
import {
  isPhotoName,
  PHOTO_KINDS,
  POINTS_FILE_NAME,
  SESSION_FILE_NAME,
  VIDEO_FILE_NAME,
  ZIP_FILE_NAME,
} from './file-names.ts';

/** Enough for every signature below. */
export const HEAD_BYTES = 256;

/** Signatures are matched against the first bytes, with "~" for each zero and "^" for each other control character. */
const PHOTO_SIGNATURES = {
  JPEG: /^\xff\xd8/,
  PNG: /^\x89PNG/,
  TIFF: /^(II[*+]~|MM~[*+])/,
  BMP: /^BM.{13}~~~/s,
  PNM: /^P[1-7]\s+(#|\d|[A-Z]{5})/,
  WebP: /^RIFF.{4}WEBP/s,
  AVIF: /^.{4}ftyp(avi[fs]|mif1(.{4}){1,4}avif)/s,
};

export type PhotoFormat = keyof typeof PHOTO_SIGNATURES;

export interface UnreadKind {
  /** With its article. */
  what: string;
  remedy: string;
  extensions: string;
  signature?: RegExp;
}

const CONVERT = 'Convert it to PNG or TIFF, at its own size.';

export const CAMERA_RAW: UnreadKind = {
  what: 'a camera’s raw file',
  remedy: 'Develop it to TIFF or JPEG, with lens corrections, cropping and rotation turned off.',
  extensions: 'dng cr2 cr3 crw nef nrw arw sr2 srf orf rw2 rwl raf pef srw x3f 3fr iiq gpr',
  signature: /^(II\*~.{4}CR\^|IIR[OS]|MMOR|IIU~|FUJIFILMCCD|FOVb|.{4}ftypcrx |.{6}HEAPCCDR)/s,
};

const UNREAD_KINDS: UnreadKind[] = [
  CAMERA_RAW,
  {
    what: 'a HEIC photo',
    remedy: 'Convert it to JPEG or PNG at its own size. On an iPhone, choose Most Compatible under Camera, Formats.',
    extensions: 'heic heif hif',
    signature: /^.{4}ftyp(he[iv][cxms]|mif1(?!(.{4}){1,4}avif)|msf1)/s,
  },
  {
    what: 'a dump of pixels with no header',
    remedy: 'It does not state its size or depth. Save it as PNG, TIFF or PGM.',
    extensions: 'raw yuv nv12 bayer',
  },
  { what: 'a GIF', remedy: CONVERT, extensions: 'gif', signature: /^GIF8[79]a/ },
  { what: 'a JPEG 2000 picture', remedy: CONVERT, extensions: 'jp2 j2k jpx', signature: /^(~~~\fjP {2}|\xffO\xffQ)/ },
  { what: 'a JPEG XL picture', remedy: CONVERT, extensions: 'jxl', signature: /^(~~~\fJXL |\xff\n)/ },
  { what: 'an OpenEXR picture', remedy: CONVERT, extensions: 'exr', signature: /^v\/1\^/ },
  { what: 'a Radiance picture', remedy: CONVERT, extensions: 'hdr', signature: /^#\?(RADIANCE|RGBE)/ },
  { what: 'a PFM picture', remedy: CONVERT, extensions: 'pfm', signature: /^P[Ff]\s+\d/ },
  { what: 'a FITS picture', remedy: CONVERT, extensions: 'fits fit fts', signature: /^SIMPLE {2}=/ },
  { what: 'a DICOM picture', remedy: CONVERT, extensions: 'dcm', signature: /^.{128}DICM/s },
  { what: 'a Photoshop picture', remedy: CONVERT, extensions: 'psd psb', signature: /^8BPS/ },
  { what: 'a QOI picture', remedy: CONVERT, extensions: 'qoi', signature: /^qoif/ },
  { what: 'a Targa picture', remedy: CONVERT, extensions: 'tga' },
  {
    what: 'a NumPy or MATLAB array',
    remedy: 'Save pictures as PNG or TIFF, and points as CSV.',
    extensions: 'npy npz mat',
    signature: /^(\x93NUMPY|MATLAB \d)/,
  },
  {
    what: 'a ROS recording',
    remedy: 'Extract the camera’s topic to a folder of PNG files.',
    extensions: 'bag mcap db3',
    signature: /^(#ROSBAG|\x89MCAP)/,
  },
  {
    what: 'an archive other than a zip',
    remedy: 'Unpack it, and give the folder.',
    extensions: 'tar gz tgz bz2 xz zst 7z rar',
    signature: /^(\^\x8b\^|7z\xbc\xaf|Rar!|\xfd7zXZ)/,
  },
  {
    what: 'an OpenDocument, Numbers, old Excel or encrypted workbook',
    remedy: 'Save it as CSV, or as .xlsx with no password.',
    extensions: 'xls xlsb ods numbers',
    signature: /^(\xd0\xcf\^\xe0|PK\^\^.{26}mimetypeapplication\/vnd\.oasis)/s,
  },
];

/** These are read, but only under a name that says what they are. */
const MISNAMED: [signature: RegExp, reason: string][] = [
  [
    /^(.{4}ftyp|RIFF.{4}AVI |\^E\xdf\xa3|~~~?\^|G.{187}G)/s,
    'It is a video. End its name in .mp4, or as its kind does.',
  ],
  [/^PK\^\^/, 'It is a zip or a workbook. End its name in .zip or .xlsx.'],
  [/^%PDF/, 'It is a PDF document, and not a photo.'],
];

/** What cameras, systems and people leave beside photos. Nobody expects these to be read. */
const COMPANION_NAME = /^\.|\.(json|md|pdf|html?|svg|docx?|log|ini|db|xmp|aae|thm|lrv|srt|ply|py|sh|cameramodel)$/i;

function signatureOf(head: Uint8Array): string {
  const shown = (byte: number): string => {
    if (byte >= 0x20 || (byte >= 0x09 && byte <= 0x0d)) return String.fromCharCode(byte);
    return byte === 0 ? '~' : '^';
  };
  return Array.from(head.subarray(0, HEAD_BYTES), shown).join('');
}

export function photoFormatOf(head: Uint8Array): PhotoFormat | null {
  const start = signatureOf(head);
  return (Object.keys(PHOTO_SIGNATURES) as PhotoFormat[]).find((name) => PHOTO_SIGNATURES[name].test(start)) ?? null;
}

export function refusalOf({ what, remedy }: UnreadKind): string {
  return `It is ${what}, which is not read. ${remedy}`;
}

/** Why a file of this name is not read. Null for any name but those of the kinds above. */
export function unreadByName(name: string): string | null {
  const extension = /\.([^.]+)$/.exec(name)?.[1].toLowerCase() ?? '';
  const kind = UNREAD_KINDS.find(({ extensions }) => extensions.split(' ').includes(extension));
  return kind ? refusalOf(kind) : null;
}

/** The same by its first bytes, which tell more truly. */
export function unreadByContent(head: Uint8Array): string | null {
  const start = signatureOf(head);
  const kind = UNREAD_KINDS.find(({ signature }) => signature?.test(start));
  return kind ? refusalOf(kind) : null;
}

/** For a file in none of the formats of photos. Null when it is not known what it is. */
export function whyNoPhoto(head: Uint8Array): string | null {
  const start = signatureOf(head);
  return unreadByContent(head) ?? MISNAMED.find(([signature]) => signature.test(start))?.[1] ?? null;
}

export type FileKind = { kind: 'photo' | 'video' | 'zip' | 'table' | 'companion' } | { kind: 'unread'; reason: string };

/** Null when the name does not tell. Most raw files are TIFFs inside, so the name comes first. */
export function kindByName(name: string): FileKind | null {
  if (COMPANION_NAME.test(name) || SESSION_FILE_NAME.test(name)) return { kind: 'companion' };
  if (isPhotoName(name)) return { kind: 'photo' };
  if (VIDEO_FILE_NAME.test(name)) return { kind: 'video' };
  if (ZIP_FILE_NAME.test(name)) return { kind: 'zip' };
  if (POINTS_FILE_NAME.test(name)) return { kind: 'table' };
  const reason = unreadByName(name);
  return reason ? { kind: 'unread', reason } : null;
}

export function kindByContent(head: Uint8Array): FileKind {
  if (photoFormatOf(head) && !unreadByContent(head)) return { kind: 'photo' };
  return { kind: 'unread', reason: whyNoPhoto(head) ?? `It is not a ${PHOTO_KINDS} picture.` };
}

export interface PassedOver {
  name: string;
  reason: string;
}

const MOST_NAMED = 3;

/** One message for each reason, which names its first few files. */
export function passedOverNotes(files: readonly PassedOver[]): string[] {
  return [...groupBy(files, ({ reason }) => reason)].map(([reason, own]) => {
    const names = own.slice(0, MOST_NAMED).map(({ name }) => name);
    if (own.length === 1) return `${names[0]} is passed over. ${reason}`;
    const last = own.length > MOST_NAMED ? `${own.length - MOST_NAMED} more` : names.pop();
    return `${names.join(', ')} and ${last} are passed over. ${reason.replace(/^It is not/, 'None is').replace(/^It is/, 'Each is')}`;
  });
}
