// Reads a points file, or another tool's corners.
import { naming } from '../../core/base/errors.ts';
import type { parseCornerFile } from '../../core/io/files/corner-files.ts';
import { cornerFileKind, parsePoints } from '../../core/io/files/points-file.ts';
import { isNamed } from '../../core/targets/registry.ts';
import { checkPointsFit } from '../../core/targets/view.ts';
import { readTableFile } from '../terminal/files.ts';
import type { InputFlags } from '../terminal/flags.ts';
import { cellSizeOf } from '../terminal/target-flags.ts';
import type { LoadedViews } from './views.ts';

export async function loadPoints(path: string, flags: InputFlags): Promise<LoadedViews> {
  const { board, square } = flags;
  const bytes = await readTableFile(path);
  // The parsers for other tools' files take longer to load than a table takes to solve.
  const parse: typeof parseCornerFile = naming(path, () => cornerFileKind(bytes))
    ? (await import('../../core/io/files/corner-files.ts')).parseCornerFile
    : () => ({ views: parsePoints(bytes) });
  const { views, usesBoard, ...file } = naming(path, () =>
    parse(bytes, { board: isNamed(board) ? undefined : board, ...cellSizeOf(flags) }),
  );
  const imageSize = flags.imageSize ?? file.imageSize ?? flags.spec?.imageSize;
  if (imageSize) naming(path, () => checkPointsFit(views, imageSize));
  const isIgnored = square && !usesBoard && !flags.spec?.squareMm;
  const warnings = isIgnored ? ['--square is ignored: a points file gives its own lengths.'] : [];
  return { label: path, views, board: null, coded: null, imageSize: imageSize ?? null, warnings };
}
