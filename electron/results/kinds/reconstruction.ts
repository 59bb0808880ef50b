import { InputError } from '../../../core/base/errors.ts';
import type { Camera } from '../../../core/camera/models/camera.ts';
import type { PairParallax } from '../../../core/estimate/structure/pair-parallax.ts';
import type { Reconstruction } from '../../../core/estimate/structure/result.ts';
import { stage } from '../../lab/job-list.ts';
import type { Lab } from '../../lab/lab.ts';
import { MATCHING_FRACTION, sessionCorrespondences } from '../../lab/scene-views.ts';
import { CALIBRATION, newestCalibrationId } from './calibration.ts';
import { sceneSha256 } from './hashes.ts';
import { resultKind } from './kind.ts';

export interface ReconstructionOutcome {
  scene: Reconstruction | null;
  /** Why there is no scene. That is stored too, since the parallax usually explains it. */
  problem: string | null;
  pairs: PairParallax[];
}

/** The camera that the user chose, or else the session's newest calibration that is determined. */
export function sceneCamera(lab: Lab, sessionId: number): Camera | null {
  const chosen = lab.sessions.get(sessionId).settings.sceneCamera?.camera;
  const id = newestCalibrationId(lab, sessionId);
  if (chosen || id === undefined) return chosen ?? null;
  const { model, imageSize, parameters } = lab.results.get(id, CALIBRATION).data;
  return { model, imageSize, parameters };
}

export const RECONSTRUCTION = resultKind({
  name: 'reconstruction',
  async solve({ lab, id, inputs, settings: { method, refine } }, context): Promise<ReconstructionOutcome> {
    const camera = sceneCamera(lab, id);
    if (!camera)
      throw new InputError('The camera is not known. Calibrate or self-calibrate it first, or choose a camera file.');
    const sized = { ...inputs, imageSize: inputs.imageSize ?? camera.imageSize };
    const matched = await sessionCorrespondences(lab, sized, stage(context, 0, MATCHING_FRACTION), {
      matchesOnly: true,
    });
    const [pairs, outcome] = await Promise.all([
      lab.pool.call('detectParallax', [matched, camera], { signal: context.signal }),
      lab.pool
        .call('structureFromMotion', [matched, camera, { method, refine }], stage(context, MATCHING_FRACTION, 1))
        .then(
          (scene) => ({ scene, problem: null }),
          (thrown: Error) =>
            thrown instanceof InputError ? { scene: null, problem: thrown.message } : Promise.reject(thrown),
        ),
    ]);
    return { ...outcome, pairs };
  },
  hashesOf({ lab, id, inputs, settings: { method, refine, sceneCamera } }) {
    return [sceneSha256('reconstruction', inputs, [method, refine, sceneCamera ?? newestCalibrationId(lab, id)])];
  },
  headlineOf: ({ scene }) => ({ points: scene?.points.length ?? 0, rms: scene?.rms ?? null }),
  lists: ['pairs'],
});
