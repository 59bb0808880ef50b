const PHOTO_EXTENSIONS = 'jpg jpeg jpe jfif png bmp dib pgm ppm pnm pbm pam tif tiff webp avif'.split(' ');
const POINTS_EXTENSIONS = 'csv tsv txt dat xlsx xlsm vnl xml yml yaml'.split(' ');
const VIDEO_EXTENSIONS = [
  ...'mp4 m4v mov avi mkv webm mpg mpeg wmv flv 3gp ogv mxf'.split(' '),
  // Streams, as cameras and recorders write them.
  ...'ts mts m2ts h264 264 h265 265 hevc mjpg mjpeg y4m'.split(' '),
];

const endingIn = (extensions: readonly string[]): RegExp => new RegExp(`\\.(${extensions.join('|')})$`, 'i');
const accepting = (extensions: readonly string[]): string => extensions.map((extension) => `.${extension}`).join();

export const POINTS_FILE_NAME = endingIn(POINTS_EXTENSIONS);
export const VIDEO_FILE_NAME = endingIn(VIDEO_EXTENSIONS);
export const SESSION_FILE_NAME = /\.boresight$/i;
export const ZIP_FILE_NAME = /\.zip$/i;

/** Whether one file of this name can hold all of a camera's views. */
export function holdsViews(name: string): boolean {
  return [POINTS_FILE_NAME, VIDEO_FILE_NAME, ZIP_FILE_NAME].some((kind) => kind.test(name));
}

/** The name without its extension. */
export function stemOf(name: string): string {
  return name.replace(/\.[^.]*$/, '');
}

/** These two are for a file input's `accept`. */
export const IMPORT_ACCEPT = accepting([
  ...PHOTO_EXTENSIONS,
  ...VIDEO_EXTENSIONS,
  ...POINTS_EXTENSIONS,
  'zip',
  'boresight',
]);
export const CAMERA_ACCEPT = '.json,.yaml,.yml,.xml,.txt,.ini,.bin,.cameramodel';

/** In the folder of a mirror's unit: the camera file of its bare lens. */
export const BARE_LENS_FILE = 'lens.json';

export const COLMAP_FILES = { cameras: 'cameras.txt', images: 'images.txt', points: 'points3D.txt' } as const;
/** The tables of source x and y, in that order. */
export const REMAP_FILES = ['map_x.pfm', 'map_y.pfm'] as const;

export const PHOTO_KINDS = 'JPEG, PNG, TIFF, BMP, PGM, WebP or AVIF';

/** Hidden files are not photos: macOS leaves a "._" twin beside each file it copies. */
export function isPhotoName(name: string): boolean {
  return !name.startsWith('.') && PHOTO_EXTENSIONS.some((extension) => name.toLowerCase().endsWith(`.${extension}`));
}

/** `name`, or else "name (2).jpg" and so on, whichever is first not taken. */
export function unusedName(name: string, isTaken: (candidate: string) => boolean): string {
  let candidate = name;
  for (let copy = 2; isTaken(candidate); copy++)
    candidate = name.replace(/(\.[^.]*)?$/, (extension) => ` (${copy})${extension}`);
  return candidate;
}

/** A PNG's name for each photo, safe as a file name and unlike the others even where case is ignored. */
export function pngNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    const stem = stemOf(name).replace(/[\\/:*?"<>|\p{Cc}]|^\./gu, '_');
    const unique = unusedName(`${stem}.png`, (candidate) => taken.has(candidate.toLowerCase()));
    taken.add(unique.toLowerCase());
    return unique;
  });
}
