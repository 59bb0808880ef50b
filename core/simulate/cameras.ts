import type { Camera } from '../camera/models/camera.ts';
import type { Viewpoint } from '../camera/rectify/projection.ts';
import type { DrawnMirror } from '../estimate/alignment/mirror/shape.ts';
import type { MirrorPose } from '../estimate/alignment/mirror/trace.ts';
import type { Board } from '../targets/grid.ts';

/** A camera with known truth, as mounted in the simulated room. */
export interface SimulatedCamera extends Camera, Pick<Viewpoint, 'axis' | 'mirrored'> {
  /** The picture is black outside these angles from the axis. */
  fieldDeg: [inner: number, outer: number];
  /** When given, pictures are ray-traced through these optics, and the model only approximates them. */
  traced?: {
    lens: Camera;
    mirror: DrawnMirror;
    pose: MirrorPose;
    viewpointMm: number;
    radiiMm: [blind: number, rim: number];
  };
}

export const SIMULATED_KINDS = ['pinhole', 'fisheye', 'mirror'] as const;
export type SimulatedKind = (typeof SIMULATED_KINDS)[number];

export const SIMULATED_LABELS: Record<SimulatedKind, string> = {
  pinhole: 'Pinhole',
  fisheye: '200° fisheye',
  mirror: 'Mirror',
};

export const SIMULATED_BOARD: Board = { size: [9, 6], squareMm: 30 };

export const SIMULATED_CAMERAS: Record<SimulatedKind, SimulatedCamera> = {
  pinhole: {
    model: 'pinhole',
    imageSize: [960, 720],
    parameters: { fx: 742, fy: 741, cx: 483.2, cy: 356.4, k1: -0.24, k2: 0.09, p1: 0.0004, p2: -0.0003, k3: -0.012 },
    fieldDeg: [0, 60],
    axis: 'forward',
    mirrored: false,
  },
  fisheye: {
    model: 'kannala-brandt',
    imageSize: [960, 800],
    parameters: { fx: 232, fy: 232.2, cx: 476.3, cy: 402.1, k1: 0.012, k2: -0.009, k3: 0.0006, k4: 0 },
    fieldDeg: [0, 100],
    axis: 'forward',
    mirrored: false,
  },
  mirror: {
    model: 'mei',
    imageSize: [960, 800],
    parameters: { fx: 236, fy: 236.3, cx: 482.4, cy: 397.2, k1: -0.012, k2: 0.001, p1: 0, p2: 0, xi: 0.96 },
    fieldDeg: [28, 116],
    axis: 'down',
    mirrored: true,
  },
};
