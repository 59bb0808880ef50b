// A rig's extrinsics in words, the same on the screen, in the terminal and on the certificate.
import { plusMinus, twoDigits } from '../../base/text.ts';
import type { LengthUnit } from '../bench/board-report.ts';
import { orientationOf, rotationBetween } from './extrinsics.ts';
import { formatBaseline, type Baseline, type Rig, type RigCamera } from './result.ts';

type Row = [label: string, value: string];

export function poseConvention({ cameras: [{ name }] }: Rig): string {
  return (
    `From ${name}: x is to its right, y down and z ahead. Yaw turns a camera to the right, then pitch turns it up, ` +
    'then roll turns it clockwise as seen from behind.'
  );
}

/** Against the first camera. */
export function poseRows(camera: RigCamera, unit: LengthUnit): Row[] {
  const { rollDeg, rollErrorDeg, pitchDeg, pitchErrorDeg, yawDeg, yawErrorDeg } = orientationOf(camera);
  return [
    ...['x', 'y', 'z'].map((axis, i): Row => [
      axis,
      `${plusMinus(camera.position[i], camera.positionError[i])} ${unit}`,
    ]),
    ['Roll', `${plusMinus(rollDeg, rollErrorDeg)}°`],
    ['Pitch', `${plusMinus(pitchDeg, pitchErrorDeg)}°`],
    ['Yaw', `${plusMinus(yawDeg, yawErrorDeg)}°`],
  ];
}

/** Those that were seen together. */
export function measuredPairs({ baselines }: Rig): Baseline[] {
  return baselines.filter(({ sharedFrames }) => sharedFrames > 0);
}

export function pairName({ cameras }: Rig, baseline: Baseline): string {
  return baseline.cameras.map((camera) => cameras[camera].name).join(' to ');
}

export function pairRows(rig: Rig, baseline: Baseline): Row[] {
  const { rotationDeg, rotationErrorDeg } = rotationBetween(rig, baseline);
  const { epipolarRmsPx, angleDeg, sharedFrames } = baseline;
  return [
    ['Baseline', formatBaseline(baseline, rig.lengthUnit)],
    ['Rotation', `${plusMinus(rotationDeg, rotationErrorDeg)}°`],
    ['Between the axes', `${angleDeg.toFixed(2)}°`],
    ['Epipolar error', typeof epipolarRmsPx === 'number' ? `${twoDigits(epipolarRmsPx)} px` : '–'],
    ['Shared frames', String(sharedFrames)],
  ];
}
