// Turns a command's input, photos or a points file, into views of a target.
import { readFileSync } from 'node:fs';
import { InputError, messageOf, naming } from '../core/errors.ts';
import { POINTS_FILE_NAME } from '../core/formats/file-names.ts';
import { checkPointsFit, parsePoints } from '../core/formats/points-file.ts';
import { formatSize, type ImageSize } from '../core/image/image.ts';
import type { BoardSize } from '../core/targets/checkerboard.ts';
import { sizeMismatch, surveyPhotos, viewsOfSurvey, type Detection } from '../core/targets/survey.ts';
import { pointCount, type TargetView } from '../core/targets/view.ts';
import { WorkerPool } from '../electron/jobs/pool.ts';
import { explained, isFolder, listPhotos, parseFile, refuseOverwrite, type PhotoFile } from './files.ts';
import type { InputFlags } from './flags.ts';
import { showProgress, UsageError } from './output.ts';

export interface InputEntry {
  name: string;
  found: boolean;
  points: number;
  ms: number;
  reason: string | null;
}

export interface LoadedViews {
  /** How errors refer to the input. */
  label: string;
  /** One for each photo or view, with a board or not. */
  entries: InputEntry[];
  views: TargetView[];
  board: BoardSize | null;
  imageSize: ImageSize | null;
  warnings: string[];
}

async function detectPhotos(photos: PhotoFile[], flags: InputFlags): Promise<(Detection & { ms: number })[]> {
  const pool = new WorkerPool(flags.threads);
  const detections: (Detection & { ms: number })[] = [];
  let done = 0;
  showProgress(flags, 'Finding boards', 0, photos.length);
  try {
    await pool.each(photos, async ({ name, path }, index) => {
      try {
        const bytes = explained(() => readFileSync(path));
        detections[index] = {
          name,
          ...(await pool.run('detect', { bytes, board: flags.board ?? null, withThumbnail: false })),
        };
      } catch (thrown) {
        detections[index] = { name, imageSize: null, grid: null, error: messageOf(thrown), ms: 0 };
      }
      showProgress(flags, 'Finding boards', ++done, photos.length);
    });
  } finally {
    await pool.close();
  }
  return detections;
}

async function loadPhotos(photos: PhotoFile[], label: string, flags: InputFlags): Promise<LoadedViews> {
  const detections = await detectPhotos(photos, flags);
  const survey = surveyPhotos(detections, flags.board ?? null);
  const { board, imageSize, warnings } = survey;
  if (!imageSize)
    throw new InputError(
      `${photos[0].path}: ${detections[0].error}${photos.length > 1 ? ' No other photo could be read either.' : ''}`,
    );
  if (flags.imageSize && sizeMismatch(imageSize, flags.imageSize, ''))
    warnings.push(`--image-size is ignored: the photos are ${formatSize(imageSize)}.`);
  const entries = survey.photos.map(({ name, grid, reason }, i) => ({
    name,
    found: grid !== null,
    points: grid?.corners.length ?? 0,
    ms: detections[i].ms,
    reason,
  }));
  return { label, entries, views: viewsOfSurvey(survey, flags.square ?? 1), board, imageSize, warnings };
}

function loadPoints(path: string, { imageSize, square }: InputFlags): LoadedViews {
  const views = parseFile(path, parsePoints);
  if (imageSize) naming(path, () => checkPointsFit(views, imageSize));
  const entries = views.map((view) => ({
    name: view.name,
    found: true,
    points: pointCount(view),
    ms: 0,
    reason: null,
  }));
  const warnings = square ? ['--square is ignored: a points file gives its own lengths.'] : [];
  return { label: path, entries, views, board: null, imageSize: imageSize ?? null, warnings };
}

/** `output` is checked first, so that no work is done for a result that could not be saved. */
export async function loadViews(inputs: string[], flags: InputFlags, output?: string): Promise<LoadedViews> {
  const pointsFile = inputs.find((input) => POINTS_FILE_NAME.test(input) && !isFolder(input));
  if (pointsFile && inputs.length > 1)
    throw new UsageError(`${pointsFile} is a points file, and must be the only input.`);
  const photos = pointsFile ? [] : listPhotos(inputs);
  refuseOverwrite([output], [...inputs, ...photos.map(({ path }) => path)]);
  if (pointsFile) return loadPoints(pointsFile, flags);
  return loadPhotos(photos, inputs.length > 1 ? `${inputs[0]} and ${inputs.length - 1} more` : inputs[0], flags);
}

/** The image size, once it is certain that there is something to solve. */
export function requireViews({ label, views, imageSize, warnings }: LoadedViews): ImageSize {
  if (!imageSize)
    throw new UsageError(`${label}: A points file needs --image-size WxH, such as --image-size 1280x960.`);
  if (views.length > 0) return imageSize;
  const advice =
    'Photograph a checkerboard sharply, with squares at least 6 px wide; "boresight detect" reports on each photo.';
  throw new InputError(`${label}: No usable checkerboard was found. ${[...warnings.slice(0, 3), advice].join(' ')}`);
}
