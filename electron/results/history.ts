// What has become of one camera, across the sessions that bear its serial number.
import type { ChangeVerdict, VerifyVerdict } from '../../core/assess/compare/verdicts.ts';
import { InputError } from '../../core/base/errors.ts';
import type { CalibratedCamera } from '../../core/camera/calibrated-camera.ts';
import { cameraSchema } from '../../core/io/files/camera-schema.ts';
import type { VerifiedIntrinsics } from '../../core/workflows/verification.ts';
import type { Lab } from '../lab/lab.ts';
import { noBoardYet, sessionObservations } from '../lab/observations.ts';
import { CALIBRATION, newestCalibrationId } from './kinds/calibration.ts';

export interface HistoryEntry {
  sessionId: number;
  name: string;
  createdAt: string;
  simulated: boolean;
  /** The session's newest calibration that is determined. */
  camera: CalibratedCamera | null;
  /** Against the calibration before: a comparison, or a verification where the session has only views. */
  check: { verdict: ChangeVerdict | VerifyVerdict; reason: string } | null;
}

const sameSerial = (a: string, b: string): boolean => a.trim().toLowerCase() === b.trim().toLowerCase();

export function serialNumbers(lab: Lab): string[] {
  const all = lab.sessions.list().flatMap(({ removed, settings }) => (removed ? [] : settings.serial.trim() || []));
  return all.filter((serial, i) => all.findIndex((other) => sameSerial(other, serial)) === i);
}

export async function verifySession(
  lab: Lab,
  sessionId: number,
  camera: CalibratedCamera,
): Promise<VerifiedIntrinsics> {
  const [inputs, { settings }] = [lab.inputs(sessionId), lab.sessions.get(sessionId)];
  if (inputs.usable.length === 0) throw noBoardYet(settings);
  return lab.pool.call('verifyIntrinsics', [sessionObservations(inputs, settings, camera.imageSize), camera]);
}

async function checkAgainst(
  lab: Lab,
  earlier: CalibratedCamera,
  sessionId: number,
  camera: CalibratedCamera | null,
): Promise<HistoryEntry['check']> {
  try {
    const { verdict, reason } = await (camera
      ? lab.pool.call('diffCameras', [earlier, camera])
      : verifySession(lab, sessionId, earlier));
    return { verdict, reason };
  } catch (thrown) {
    if (thrown instanceof InputError) return { verdict: 'inconclusive', reason: thrown.message };
    throw thrown;
  }
}

/** Oldest first. */
export async function cameraHistory(lab: Lab, serial: string): Promise<HistoryEntry[]> {
  const sessions = lab.sessions
    .list()
    .filter(({ removed, settings }) => !removed && serial.trim() !== '' && sameSerial(settings.serial, serial))
    .sort((a, b) => a.createdAt.localeCompare(b.createdAt) || a.id - b.id);
  const entries: HistoryEntry[] = [];
  for (const { id, createdAt, simulated, settings } of sessions) {
    const calibrationId = newestCalibrationId(lab, id);
    const camera =
      calibrationId === undefined ? null : cameraSchema.parse(lab.results.get(calibrationId, CALIBRATION).data);
    const earlier = entries.findLast((entry) => entry.camera)?.camera;
    entries.push({
      sessionId: id,
      name: settings.name,
      createdAt,
      simulated,
      camera,
      check: earlier ? await checkAgainst(lab, earlier, id, camera) : null,
    });
  }
  return entries;
}
