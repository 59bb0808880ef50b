// Stitches a sweep with its calibration and nothing else. Overlaps are blended, so an error shows as a double image.
// A hand-held sweep is drawn on a sphere at the scene's typical distance, which is the unit of its poses.
import { expandPose, type Pose } from '../../base/geometry/pose.ts';
import { multiply, rotate, transpose, type Mat3 } from '../../base/geometry/rotation.ts';
import {
  add,
  cross,
  normalize,
  offAxisAngleRad,
  RADIANS_PER_DEGREE,
  scale,
  type Vec3,
} from '../../base/geometry/vector.ts';
import type { ImageSize, RgbaImage } from '../../base/image/image.ts';
import { clamp } from '../../base/math/statistics.ts';
import { lensOf, type Lens } from '../../camera/models/camera.ts';
import { normalizeRay } from '../../camera/models/model.ts';
import { looksLikeMirror } from '../../camera/rectify/framing.ts';
import type { Calibration } from '../intrinsics/result.ts';
import type { Axes } from './axes.ts';

const MAX_SIZE: ImageSize = [2400, 1200];
/** The field goes a little beyond the outermost points. */
const MARGIN_RAD = 2 * RADIANS_PER_DEGREE;
const GRID = 24;

/** Upright: about the sweep's own axis where it was a pan, and otherwise as the camera was held on average. */
function worldFromPanorama(rotations: Mat3[], axes: Axes, mirror: boolean): Mat3 {
  const meanOf = (inCamera: Vec3): Vec3 =>
    rotations.map((rotation) => rotate(transpose(rotation), inCamera)).reduce(add);
  const panned = axes.kind === 'one' && Math.abs(axes.main[1]) > 0.7;
  const down = normalize(meanOf(mirror ? [0, 0, 1] : panned ? scale(axes.main, Math.sign(axes.main[1])) : [0, 1, 0]));
  const ahead = add(meanOf(mirror ? [0, 1, 0] : [0, 0, 1]), scale(rotations[0][2], 1e-3));
  const right = normalize(cross(down, ahead));
  return transpose([scale(right, mirror ? -1 : 1), down, cross(right, down)]);
}

/** Equirectangular. Photos are added one at a time, so that only one is in memory. */
export class Panorama {
  private readonly size: ImageSize;
  private readonly lens: Lens;
  private readonly cameraFromPanorama: Map<string, Pose>;
  private readonly fieldRad: [inner: number, outer: number];
  /** The longitude and latitude of the first pixel. */
  private readonly cornerRad: number[];
  private readonly stepRad: number;
  /** Weighted red, green and blue, and the weight. */
  private readonly sums: Float32Array;

  constructor(calibration: Calibration, axes: Axes) {
    const { views, imageSize, observedAnglesDeg } = calibration;
    const mirror = looksLikeMirror(calibration);
    const registered = views.flatMap(({ name, cameraFromTarget }) =>
      cameraFromTarget ? { name, ...expandPose(cameraFromTarget) } : [],
    );
    const frame = worldFromPanorama(
      registered.map(({ rotation }) => rotation),
      axes,
      mirror,
    );
    this.cameraFromPanorama = new Map(
      registered.map(({ name, rotation, translation }) => [name, { rotation: multiply(rotation, frame), translation }]),
    );
    this.lens = lensOf(calibration);
    const [seenFrom, seenTo] = observedAnglesDeg.map((angle) => angle * RADIANS_PER_DEGREE);
    const rays = Array.from({ length: (GRID + 1) ** 2 }, (_, i) =>
      this.lens.unproject([
        ((i % (GRID + 1)) * imageSize[0]) / GRID,
        (Math.floor(i / (GRID + 1)) * imageSize[1]) / GRID,
      ]),
    ).filter((ray) => ray !== null);
    // A wide lens ends in a rim, and an ordinary one at the picture's edges.
    const outerRad =
      observedAnglesDeg[1] > 70 ? seenTo : Math.min(1.2 * seenTo, Math.max(...rays.map(offAxisAngleRad)));
    this.fieldRad = [mirror ? seenFrom - MARGIN_RAD : -1, outerRad + MARGIN_RAD];
    const directions = [...this.cameraFromPanorama.values()].flatMap(({ rotation }) =>
      rays
        .filter((ray) => offAxisAngleRad(ray) > this.fieldRad[0] && offAxisAngleRad(ray) < this.fieldRad[1])
        .map((ray) => rotate(transpose(rotation), ray)),
    );
    const angles = [
      directions.map(([x, , z]) => Math.atan2(x, z)),
      directions.map(([, y]) => Math.asin(clamp(y, -1, 1))),
    ].map((all) => all.sort((a, b) => a - b));
    const spans = angles.map((sorted) => sorted[sorted.length - 1] - sorted[0]);
    this.cornerRad = angles.map(([least]) => least);
    this.stepRad = Math.max(spans[0] / MAX_SIZE[0], spans[1] / MAX_SIZE[1], 1 / calibration.parameters.fx);
    this.size = [Math.ceil(spans[0] / this.stepRad), Math.ceil(spans[1] / this.stepRad)];
    this.sums = new Float32Array(4 * this.size[0] * this.size[1]);
  }

  add(name: string, { width, height, data }: RgbaImage): void {
    const pose = this.cameraFromPanorama.get(name);
    if (!pose) return;
    const { rotation, translation } = pose;
    const { size, sums, stepRad, cornerRad, fieldRad } = this;
    const level = Array.from({ length: size[0] }, (_, x) =>
      rotate(rotation, [Math.sin(cornerRad[0] + x * stepRad), 0, Math.cos(cornerRad[0] + x * stepRad)]),
    );
    const [ray, pixel] = [new Float64Array(3), new Float64Array(2)];
    const [maxZ, minZ] = [fieldRad[0] > 0 ? Math.cos(fieldRad[0]) : 2, Math.cos(fieldRad[1])];
    for (let y = 0, at = 0; y < size[1]; y++) {
      const [cosine, sine] = [Math.cos(cornerRad[1] + y * stepRad), Math.sin(cornerRad[1] + y * stepRad)];
      for (let x = 0; x < size[0]; x++, at += 4) {
        for (let k = 0; k < 3; k++) ray[k] = cosine * level[x][k] + sine * rotation[k][1] + translation[k];
        if (!normalizeRay(ray) || ray[2] <= minZ || ray[2] >= maxZ || !this.lens.projectInto(ray, pixel)) continue;
        const u = pixel[0],
          v = pixel[1];
        if (!(u > 0 && v > 0 && u < width - 1 && v < height - 1)) continue;
        const weight = (u * (width - 1 - u) * v * (height - 1 - v) * (ray[2] - minZ) * (maxZ - ray[2])) ** 2;
        const from = 4 * ((v | 0) * width + (u | 0)),
          s = u % 1,
          t = v % 1;
        for (let k = 0; k < 3; k++) {
          const top = data[from + k] + s * (data[from + 4 + k] - data[from + k]),
            bottom = data[from + 4 * width + k] + s * (data[from + 4 * width + 4 + k] - data[from + 4 * width + k]);
          sums[at + k] += weight * (top + t * (bottom - top));
        }
        sums[at + 3] += weight;
      }
    }
  }

  /** Black where no photo reaches. */
  image(): RgbaImage {
    const { sums } = this;
    const data = new Uint8Array(sums.length).fill(255);
    for (let at = 0; at < sums.length; at += 4)
      for (let k = 0; k < 3; k++) data[at + k] = sums[at + k] / sums[at + 3] + 0.5;
    return { width: this.size[0], height: this.size[1], data };
  }
}
