import type { CameraSet } from './format.ts';

/** Joins files of one camera each, as mrcal and ROS keep a rig. Files that all give one pose were made apart, and place nothing. */
export function joinCameras(sets: readonly CameraSet[], names: readonly string[] = []): CameraSet {
  if (sets.length === 1) return sets[0];
  const cameras = sets.flatMap((set) => set.cameras);
  const poses = new Set(cameras.map(({ cameraFromRig }) => JSON.stringify(cameraFromRig)));
  const placed =
    cameras.length === sets.length &&
    poses.size === cameras.length &&
    sets.every(({ lengthUnit }) => lengthUnit === 'mm');
  return {
    cameras: cameras.map((camera, i) => ({
      ...camera,
      name: names[i] ?? `cam${i}`,
      overlaps: undefined,
      cameraFromRig: placed ? camera.cameraFromRig : undefined,
    })),
    lengthUnit: 'mm',
    warnings: [...new Set(sets.flatMap(({ warnings }) => warnings ?? []))],
  };
}
