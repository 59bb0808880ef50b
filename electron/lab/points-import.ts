import { parseCornerFile } from '../../core/formats/corner-files.ts';
import { cornerFileKind, isTracksFile, parseTracks } from '../../core/formats/points-file.ts';
import { isCoded } from '../../core/targets/coded.ts';
import type { Lab } from './lab.ts';

/** A points file, a tracks file, or another tool's corners. Returns how many views were new. */
export function importPoints(lab: Lab, sessionId: number, bytes: Uint8Array): number {
  if (!cornerFileKind(bytes) && isTracksFile(bytes)) return lab.views.addPoints(sessionId, parseTracks(bytes));
  const { board, squareMm, imageSize: typed } = lab.sessions.get(sessionId).settings;
  const { views, imageSize } = parseCornerFile(bytes, {
    board: isCoded(board) ? undefined : (board ?? undefined),
    squareMm,
  });
  if (imageSize && !typed) lab.sessions.update(sessionId, { imageSize });
  return lab.views.addPoints(sessionId, views);
}
