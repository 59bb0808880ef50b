import { alignmentOptionsOf } from '../../../core/assess/conformity/spec.ts';
import type { ImageSize } from '../../../core/base/image/image.ts';
import type { AlignmentOptions } from '../../../core/estimate/alignment/align.ts';
import { overallVerdict, type Alignment } from '../../../core/estimate/alignment/result.ts';
import { ASK_FOR_SQUARE, noBoardYet, sessionObservations, withRims } from '../../lab/observations.ts';
import type { Settings } from '../../store/settings.ts';
import { boardSha256 } from './hashes.ts';
import { resultKind } from './kind.ts';

export function alignmentOptions(settings: Settings, imageSize?: ImageSize | null): AlignmentOptions {
  const ofSpec = settings.spec && alignmentOptionsOf(settings.spec, imageSize);
  const { center, rim, lens, mount } = settings;
  const { epsilon, tolerancePx, mirror, mirrorTolerance } = { ...settings, ...ofSpec };
  // These are hashed, so one that older versions lack is left out unless it is set.
  return { center, epsilon, tolerancePx, rim, lens: lens?.camera, mirror, mirrorTolerance, ...(mount && { mount }) };
}

export const ALIGNMENT = resultKind({
  name: 'alignment',
  async solve({ lab, inputs, settings }, context) {
    const seen = sessionObservations(inputs, settings, settings.lens?.camera.imageSize);
    const observations = await withRims(lab, inputs, seen, context.signal);
    // A rim alone is enough for centring.
    if (seen.views.length === 0 && !(settings.rim ?? observations.rims?.outer)) throw noBoardYet(settings);
    const options = { ...alignmentOptions(settings, inputs.imageSize), askForSquare: ASK_FOR_SQUARE };
    return lab.pool.call('measureAlignment', [observations, options], context);
  },
  hashesOf: ({ inputs, settings }, digest) => [
    boardSha256(inputs, alignmentOptions(settings, inputs.imageSize), digest),
  ],
  headlineOf(data: Alignment) {
    const { P, epsilon, offsetPx, centringJudged } = data;
    const pose = data.mirrorPose?.fits ? data.mirrorPose : null;
    const tiltDeg = pose?.tiltDeg ? Math.hypot(...pose.tiltDeg) : null;
    const decentreMm = pose?.offsetMm ? Math.hypot(pose.offsetMm[0], pose.offsetMm[1]) : null;
    // A headline that an older version stored lacks these.
    const later = { axisMissMm: pose?.axisMissMm ?? undefined, centringJudged };
    return { P, epsilon, offsetPx, tiltDeg, decentreMm, verdict: overallVerdict(data), ...later };
  },
  lists: ['views', 'histogram', 'advice', 'warnings'],
});
