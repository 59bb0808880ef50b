import type { Job } from '../../core/assess/conformity/jobs.ts';
import { looksLikeMirror } from '../../core/camera/rectify/framing.ts';
import { sceneViews } from '../lab/scene-views.ts';
import { ALIGNMENT } from './kinds/alignment.ts';
import { CALIBRATION } from './kinds/calibration.ts';
import type { Snapshot } from './kinds/kind.ts';
import { SELFCAL } from './kinds/selfcal.ts';

/** The one that was chosen. A session that has none, as an older version's, gets the one that fits what it holds. */
export function jobOf({ lab, id, settings, inputs }: Snapshot): Job {
  if (lab.sessions.camerasOf(id, { withRemoved: true }).length > 0) return 'rig';
  if (settings.job) return settings.job;
  if (settings.mirror ?? settings.mount ?? settings.adjustments.at(0)) return 'mirror';
  const calibration = lab.results.list(id, CALIBRATION).find(({ headline }) => !headline.selfCalibrated);
  // Every session used to be led through the check, so beside a calibration it is no sign of a mirror.
  if (lab.results.list(id, ALIGNMENT).length > 0)
    return !calibration || looksLikeMirror(lab.results.get(calibration.id, CALIBRATION).data) ? 'mirror' : 'lens';
  if (calibration) return 'lens';
  if (lab.results.list(id, SELFCAL).length > 0) return 'field';
  const isSearched = inputs.views.every(({ status }) => status !== 'waiting');
  return isSearched && !settings.board && inputs.usable.length === 0 && sceneViews(inputs).length > 0
    ? 'field'
    : 'lens';
}
