// COLMAP's text model. Its pixel origin is the corner of the first pixel, half a pixel from ours.
import { fitToRays } from '../calibrate/fit-to-rays.ts';
import { InputError } from '../errors.ts';
import { distancePx } from '../features/tracks.ts';
import { matrixFromRotationVector, rotate } from '../geometry/rotation.ts';
import { norm, scale, type Vec2, type Vec3 } from '../geometry/vector.ts';
import { thinned } from '../math/statistics.ts';
import { Lens, lensOf, namedValues, type Camera } from '../models/camera.ts';
import { kannalaBrandt } from '../models/kannala-brandt.ts';
import type { Reconstruction } from '../structure/result.ts';
import { twoDigits } from '../text.ts';
import { UNCOLORED } from './ply-file.ts';

const MAX_REFIT_ERROR_PX = 1;

/** COLMAP has two of our models. Any other is refitted as its fisheye, over the pixels given. */
function inColmapModel(
  camera: Camera,
  pixels: Vec2[],
): { name: string; values: Record<string, number>; terms: string[]; note: string[] } {
  if (camera.model === 'pinhole' || camera.model === 'rational')
    return {
      name: 'FULL_OPENCV',
      values: camera.parameters,
      terms: ['k1', 'k2', 'p1', 'p2', 'k3', 'k4', 'k5', 'k6'],
      note: [],
    };
  const fisheye = { name: 'OPENCV_FISHEYE', terms: ['k1', 'k2', 'k3', 'k4'] };
  if (camera.model === 'kannala-brandt') return { ...fisheye, values: camera.parameters, note: [] };
  const lens = lensOf(camera);
  const samples = thinned(pixels, 400).flatMap((pixel) =>
    [lens.unproject(pixel)].flatMap((ray) => (ray ? { pixel, ray } : [])),
  );
  const refitted = new Lens(
    kannalaBrandt,
    fitToRays(kannalaBrandt, samples, [camera.parameters.cx, camera.parameters.cy])[0],
  );
  const errorPx = Math.max(
    ...samples.map(({ pixel, ray }) => distancePx(pixel, refitted.project(ray) ?? [Infinity, 0])),
  );
  if (!(errorPx < MAX_REFIT_ERROR_PX))
    throw new InputError(
      `COLMAP has no ${camera.model} model, and its fisheye misses this camera by ${twoDigits(errorPx)} px. Export PLY instead.`,
    );
  return {
    ...fisheye,
    values: namedValues(kannalaBrandt, refitted.parameters),
    note: [`# Refitted from the ${camera.model} model, to within ${twoDigits(errorPx)} px`],
  };
}

function quaternionOf(rotation: Vec3): number[] {
  const angle = norm(rotation);
  return [Math.cos(angle / 2), ...scale(rotation, angle === 0 ? 0 : Math.sin(angle / 2) / angle)];
}

/** The three files, by name. COLMAP sees only ahead, so observations beyond 90° from the axis are left out. */
export function formatColmapModel({ camera, method, views, points }: Reconstruction): Record<string, string> {
  const poses = views.map(({ center, rotation }) => {
    const matrix = rotation && matrixFromRotationVector(rotation);
    return (
      center && matrix && { matrix, quaternion: quaternionOf(rotation), translation: scale(rotate(matrix, center), -1) }
    );
  });
  const seen = views.map((): { pixel: Vec2; id: number }[] => []);
  const pointLines = points.flatMap(({ place, color, errorPx, observations }, index) => {
    const ahead = observations.filter(
      ({ view }) => poses[view] && rotate(poses[view].matrix, place)[2] + poses[view].translation[2] > 0,
    );
    if (ahead.length < 2) return [];
    const track = ahead.flatMap(({ view, pixel }) => [view + 1, seen[view].push({ pixel, id: index + 1 }) - 1]);
    return [index + 1, ...place, ...(color ?? UNCOLORED), errorPx, ...track].join(' ');
  });
  const { name, values, terms, note } = inColmapModel(
    camera,
    seen.flat().map(({ pixel }) => pixel),
  );
  const zooms =
    method === 'zoom' ? views.map(({ focal }) => (focal ?? camera.parameters.fx) / camera.parameters.fx) : [1];
  const cameraLines = zooms.map((zoom, i) =>
    [
      i + 1,
      name,
      ...camera.imageSize,
      zoom * values.fx,
      zoom * values.fy,
      values.cx + 0.5,
      values.cy + 0.5,
      ...terms.map((term) => values[term] ?? 0),
    ].join(' '),
  );
  const imageLines = poses.flatMap((pose, view) =>
    pose
      ? [
          // COLMAP ends a name at the first space.
          [
            view + 1,
            ...pose.quaternion,
            ...pose.translation,
            method === 'zoom' ? view + 1 : 1,
            views[view].name.replace(/[\s\p{Cc}]/gu, '_'),
          ].join(' '),
          seen[view].flatMap(({ pixel: [u, v], id }) => [u + 0.5, v + 0.5, id]).join(' '),
        ]
      : [],
  );
  const file = (...lines: string[][]): string => `${lines.flat().join('\n')}\n`;
  return {
    'cameras.txt': file(['# CAMERA_ID MODEL WIDTH HEIGHT PARAMS[]'], note, cameraLines),
    'images.txt': file(
      ['# IMAGE_ID QW QX QY QZ TX TY TZ CAMERA_ID NAME', '# POINTS2D[] as X Y POINT3D_ID'],
      imageLines,
    ),
    'points3D.txt': file(['# POINT3D_ID X Y Z R G B ERROR TRACK[] as IMAGE_ID POINT2D_IDX'], pointLines),
  };
}
