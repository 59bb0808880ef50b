import { formatSize } from '../../core/base/image/image.ts';
import { counted, twoDigits } from '../../core/base/text.ts';
import { TRUST_LABELS } from '../../core/estimate/intrinsics/result.ts';
import { measuredPairs, pairName, pairRows, poseRows } from '../../core/estimate/rig/describe.ts';
import type { Rig } from '../../core/estimate/rig/result.ts';
import { bullets, columns, parameterLines } from '../terminal/output.ts';
import { findingLines, opticsLines } from './calibration-summary.ts';

export function summarizeRig(rig: Rig): string[] {
  const { cameras, frames, lengthUnit } = rig;
  const shared = frames.filter(({ views }) => views.filter(({ used }) => used).length > 1);
  const unused = frames.flatMap(({ views }) => views.filter(({ used }) => !used));
  return [
    `${TRUST_LABELS[rig.trust]}: a rig of ${cameras.length} cameras${rig.separateBoards ? ', placed by its motion' : ''}`,
    `RMS ${rig.rms.toFixed(3)} px; ${shared.length} of ${counted(frames.length, 'frame')} seen by two or more cameras; ` +
      `${counted(rig.pointsUsed, 'point')} used, ${rig.pointsRejected} rejected`,
    ...cameras.flatMap((camera, i) => {
      const pose = poseRows(camera, lengthUnit).map((row) => row.join(' '));
      return [
        `${camera.name}: ${camera.model} model${camera.held ? ', held' : ''}, ${formatSize(camera.imageSize)}, ` +
          `RMS ${camera.rms.toFixed(3)} px from ${counted(camera.viewsUsed, 'view')}` +
          (camera.mirrored ? ', reversed as by a mirror' : ''),
        ...(i > 0 ? [`  At ${pose.slice(0, 3).join(', ')}`, `  ${pose.slice(3).join(', ')}`] : []),
        ...(camera.uncertaintyPx ? [`  Uncertainty: ${twoDigits(camera.uncertaintyPx)} px over the field`] : []),
        ...opticsLines(camera, lengthUnit),
        ...parameterLines(camera),
        ...(camera.boardShape ? [`  ${camera.boardShape.message}`] : []),
      ];
    }),
    ...measuredPairs(rig).flatMap((pair) => {
      const [[, length], ...more] = pairRows(rig, pair);
      return [`Baseline: ${pairName(rig, pair)}, ${length}`, ...columns(more)];
    }),
    ...(rig.boardShape ? [rig.boardShape.message] : []),
    ...bullets(
      'Left out',
      unused.map(({ camera, name, reason }) => `${name} of ${cameras[camera].name}. ${reason}`),
    ),
    ...bullets('Warning', rig.warnings),
    ...cameras.flatMap(({ findings = [], viewsUsed }) => findingLines(findings, viewsUsed)),
  ];
}

/** Without their residuals, which would bury the rest of the JSON. */
export function briefFrames({ frames }: Rig): Rig['frames'] {
  return frames.map((frame) => ({ ...frame, views: frame.views.map((view) => ({ ...view, residuals: undefined })) }));
}
