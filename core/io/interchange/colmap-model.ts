// COLMAP's model of a scene. Its pixel origin is the corner of the first pixel, half a pixel from ours.
import { COLMAP_FILES } from '../../base/file-names.ts';
import { poseOfCenter, transform } from '../../base/geometry/pose.ts';
import { quaternionOf } from '../../base/geometry/rotation.ts';
import { twoDigits } from '../../base/text.ts';
import type { Camera } from '../../camera/models/camera.ts';
import { regionAround } from '../../camera/rectify/region.ts';
import type { Reconstruction } from '../../estimate/structure/result.ts';
import { UNCOLORED } from '../files/ply-file.ts';
import { colmap, colmapValuesOf } from './colmap.ts';
import { convertCamera } from './convert.ts';

interface ColmapScene {
  cameras: Camera[];
  /** The comment that heads the cameras. */
  note: string;
  /** `pose` is the quaternion and then the translation. */
  images: {
    id: number;
    pose: number[];
    cameraId: number;
    name: string;
    seen: { u: number; v: number; id: number }[];
  }[];
  /** `track` is pairs of an image's id and an index into what it has seen. */
  points: { id: number; place: number[]; color: readonly number[]; errorPx: number; track: number[] }[];
}

/** COLMAP sees only ahead, so observations beyond 90° from the axis are left out. */
function colmapSceneOf({ camera, method, views, points: found }: Reconstruction): ColmapScene {
  const poses = views.map(
    ({ center, rotation }) =>
      center && rotation && { ...poseOfCenter(center, rotation), quaternion: quaternionOf(rotation) },
  );
  const seen = views.map((): ColmapScene['images'][number]['seen'] => []);
  const points = found.flatMap(({ place, color, errorPx, observations }, index) => {
    const ahead = observations.filter(({ view }) => poses[view] && transform(poses[view], place)[2] > 0);
    if (ahead.length < 2) return [];
    const id = index + 1;
    const track = ahead.flatMap(({ view, pixel: [u, v] }) => [
      view + 1,
      seen[view].push({ u: u + 0.5, v: v + 0.5, id }) - 1,
    ]);
    return { id, place, color: color ?? UNCOLORED, errorPx, track };
  });
  const region = regionAround(
    seen.flat().map(({ u, v }) => [u - 0.5, v - 0.5]),
    [camera.parameters.cx, camera.parameters.cy],
    false,
  );
  const converted = convertCamera({ ...camera, region }, colmap, { maxAngleDeg: 89.9 });
  const { fx, fy } = converted.camera.parameters;
  const note = converted.refitted
    ? `# Refitted from the ${camera.model} model, to within ${twoDigits(converted.maxErrorPx)} px\n`
    : '';
  const zooms =
    method === 'zoom' ? views.map(({ focal }) => (focal ?? camera.parameters.fx) / camera.parameters.fx) : [1];
  const cameras = zooms.map((zoom) => ({
    ...converted.camera,
    parameters: { ...converted.camera.parameters, fx: zoom * fx, fy: zoom * fy },
  }));
  const images = poses.flatMap((pose, view) =>
    pose
      ? {
          id: view + 1,
          pose: [...pose.quaternion, ...pose.translation],
          cameraId: method === 'zoom' ? view + 1 : 1,
          name: views[view].name.replace(/\p{Cc}/gu, '_'),
          seen: seen[view],
        }
      : [],
  );
  return { cameras, note, images, points };
}

function textFiles({ cameras, note, images, points }: ColmapScene): Record<string, string> {
  const imageLines = images.flatMap(({ id, pose, cameraId, name, seen }) => [
    [id, ...pose, cameraId, name].join(' '),
    seen.flatMap((each) => [each.u, each.v, each.id]).join(' '),
  ]);
  const pointLines = points.map(({ id, place, color, errorPx, track }) =>
    [id, ...place, ...color, errorPx, ...track].join(' '),
  );
  const file = (...lines: string[][]): string => `${lines.flat().join('\n')}\n`;
  return {
    [COLMAP_FILES.cameras]: note + colmap.write({ cameras })[0],
    [COLMAP_FILES.images]: file(
      ['# IMAGE_ID QW QX QY QZ TX TY TZ CAMERA_ID NAME', '# POINTS2D[] as X Y POINT3D_ID'],
      imageLines,
    ),
    [COLMAP_FILES.points]: file(['# POINT3D_ID X Y Z R G B ERROR TRACK[] as IMAGE_ID POINT2D_IDX'], pointLines),
  };
}

/** Runs of little-endian numbers. */
type Run = [type: 'u8' | 'u32' | 'u64' | 'f64', values: readonly number[]];
const BYTES = { u8: 1, u32: 4, u64: 8, f64: 8 };

/** A count of records, and then the records. */
function packed(records: Run[][]): Uint8Array {
  const runs: Run[] = [['u64', [records.length]], ...records.flat()];
  const view = new DataView(
    new ArrayBuffer(runs.reduce((total, [type, { length }]) => total + BYTES[type] * length, 0)),
  );
  let at = 0;
  for (const [type, values] of runs) {
    for (const value of values) {
      if (type === 'f64') view.setFloat64(at, value, true);
      else if (type === 'u8') view.setUint8(at, value);
      // No count or id here needs the upper half of 64 bits.
      else view.setUint32(at, value, true);
      at += BYTES[type];
    }
  }
  return new Uint8Array(view.buffer);
}

/** It heads cameras.txt, so that a later export knows the binary files for ours. */
export const BINARY_NOTE = '# Boresight wrote the .bin files beside this too\n';

export const binaryNameOf = (textName: string): string => textName.replace(/txt$/, 'bin');

function binaryFiles({ cameras, images, points }: ColmapScene): Record<string, Uint8Array> {
  const cameraRecords = cameras.map((camera, i): Run[] => {
    const { known, values } = colmapValuesOf(camera);
    return [
      ['u32', [i + 1, known.number ?? NaN]],
      ['u64', camera.imageSize],
      ['f64', values],
    ];
  });
  const imageRecords = images.map(({ id, pose, cameraId, name, seen }): Run[] => [
    ['u32', [id]],
    ['f64', pose],
    ['u32', [cameraId]],
    ['u8', [...new TextEncoder().encode(name), 0]],
    ['u64', [seen.length]],
    ...seen.flatMap((each): Run[] => [
      ['f64', [each.u, each.v]],
      ['u64', [each.id]],
    ]),
  ]);
  const pointRecords = points.map(({ id, place, color, errorPx, track }): Run[] => [
    ['u64', [id]],
    ['f64', place],
    ['u8', color],
    ['f64', [errorPx]],
    ['u64', [track.length / 2]],
    ['u32', track],
  ]);
  return {
    [binaryNameOf(COLMAP_FILES.cameras)]: packed(cameraRecords),
    [binaryNameOf(COLMAP_FILES.images)]: packed(imageRecords),
    [binaryNameOf(COLMAP_FILES.points)]: packed(pointRecords),
  };
}

/**
 * The files, by name. COLMAP's reader of text ends a photo's name at its first space, and then finds no photo. So with
 * such a name, or when asked, the binary files are there too, which COLMAP reads in preference.
 */
export function formatColmapModel(scene: Reconstruction, { binary = false } = {}): Record<string, string | Uint8Array> {
  const model = colmapSceneOf(scene);
  const spaced = model.images.some(({ name }) => name.includes(' '));
  if (!binary && !spaced) return textFiles(model);
  return { ...textFiles({ ...model, note: BINARY_NOTE + model.note }), ...binaryFiles(model) };
}
