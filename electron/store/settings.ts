import * as z from 'zod';
import { JOBS } from '../../core/assess/conformity/jobs.ts';
import { DEFAULT_ACCURACY_PX } from '../../core/assess/guidance/plan.ts';
import { MODEL_NAMES } from '../../core/camera/models/registry.ts';
import { AXES, MAX_FOV_DEG, PROJECTIONS } from '../../core/camera/rectify/projection.ts';
import { mirrorSchema } from '../../core/estimate/alignment/mirror/shape.ts';
import { TRUE_MIRROR_POSE } from '../../core/estimate/alignment/mirror/trace.ts';
import { mountSchema } from '../../core/estimate/alignment/mount.ts';
import { DEFAULT_EPSILON, DEFAULT_MIRROR_TOLERANCE } from '../../core/estimate/alignment/result.ts';
import { PAIRINGS } from '../../core/estimate/rig/frame-names.ts';
import { MOTIONS } from '../../core/estimate/selfcal/motions.ts';
import { METHODS } from '../../core/estimate/structure/methods.ts';
import { cameraSchema } from '../../core/io/files/camera-schema.ts';
import { specSchema } from '../../core/io/spec/schema.ts';
import { targetSchema } from '../../core/targets/schema.ts';

const label = z.string().max(200);
const imageSide = z.int().min(1).max(100_000);

const pair = z.tuple([z.number(), z.number()]);
const triple = z.tuple([z.number(), z.number(), z.number()]);

/** A copy, so that it outlives the session or the file that it came from. */
const namedCamera = z.object({
  name: label,
  camera: cameraSchema.pick({ model: true, imageSize: true, parameters: true }),
});

/** Settings are read for every live frame, so a spline's covariance, of megabytes, is not kept. */
const MAX_COVARIANCE_ROWS = 32;

/** Its errors count in those of a mirror's pose. */
const bareLens = namedCamera.extend({
  camera: namedCamera.shape.camera.extend({
    covariance: z.array(z.array(z.number())).max(MAX_COVARIANCE_ROWS).optional().catch(undefined),
    errorFactor: cameraSchema.shape.errorFactor,
  }),
});

const knownCamera = bareLens.extend({
  camera: bareLens.shape.camera.extend(cameraSchema.pick({ observedAnglesDeg: true, region: true, trust: true }).shape),
});

const viewpointSchema = z.object({
  projection: z.enum(PROJECTIONS),
  axis: z.enum(AXES),
  mirrored: z.boolean(),
  yawDeg: z.number().min(-360).max(360),
  pitchDeg: z.number().min(-90).max(90),
  fovDeg: z.number().min(1).max(MAX_FOV_DEG.panorama),
  aspect: z.number().min(0.01).max(4),
});

export const settingsSchema = z.strictObject({
  name: label,
  camera: label,
  serial: label,
  operator: label,
  labName: label,
  /** The lab's own. Without one, a certificate's number is made from its contents. */
  certificateNumber: z.string().max(60),
  /** They are printed on the certificate. */
  notes: z.string().max(4000),
  /** Null has it told from what the session holds, as for one that an older version made. */
  job: z.enum(JOBS).nullable(),
  /** A copy, so that the verdict outlives a change to the saved spec. Null takes the job's standard one. */
  spec: specSchema.nullable(),
  /** A checkerboard's inner corners, or a named target. Null has a checkerboard's size inferred from the photos. */
  board: targetSchema.nullable(),
  squareMm: z.number().positive().nullable(),
  /** For cells that are not square: their height, where `squareMm` is their width. */
  squareHeightMm: z.number().positive().nullable(),
  /** Null takes it from the photos, if they state it. */
  pixelSizeUm: z.number().positive().nullable(),
  /** For views from a points file; photos give their own. */
  imageSize: z.tuple([imageSide, imageSide]).nullable(),
  center: z.union([z.enum(['auto', 'rim', 'fit', 'image']), pair]),
  /** Where the user has dragged it. Null has it found in the photos. */
  rim: z
    .object({ center: pair, radii: z.tuple([z.number().positive(), z.number().positive()]), angle: z.number() })
    .nullable(),
  lens: bareLens.nullable(),
  mirror: mirrorSchema.nullable(),
  mirrorTolerance: z.object({
    tiltDeg: z.number().positive(),
    offsetMm: z.number().positive(),
    axisMissMm: z.number().positive().optional(),
  }),
  mount: mountSchema.nullable(),
  /** Each time that the optics were changed. Views up to the last one's `lastViewId` are no longer used. */
  adjustments: z.array(
    z.object({ at: z.string(), lastViewId: z.int(), before: label.nullable(), after: label.nullable() }),
  ),
  benchMirror: z.object({ tiltDeg: pair, offsetMm: triple }),
  /** How often each screw of the simulated mirror has been turned clockwise. */
  benchScrews: triple,
  marks: z.array(z.object({ name: label, place: triple.nullable(), pixels: z.record(z.string(), pair) })),
  epsilon: z.number().positive(),
  tolerancePx: z.number().positive().nullable(),
  model: z.enum(['auto', ...MODEL_NAMES]),
  fix: z.array(label).max(20),
  plain: z.boolean(),
  /** The photos are one camera's, though they look like several cameras' joined. */
  oneCamera: z.boolean(),
  /** Of a rig: its cameras have no view in common, and each sees a fixed board of its own. */
  separateBoards: z.boolean(),
  pairing: z.enum(PAIRINGS),
  /** Of a rig's camera: it is known, and is held. */
  intrinsics: knownCamera.nullable(),
  /** Live capture is done when the projection's uncertainty is down to this. */
  accuracyPx: z.number().positive(),
  /** Tells a typed value from the default, which widens with the errors. */
  accuracyTyped: z.boolean(),
  /** The usable field, when the rims found are not it. */
  fieldRadii: z.tuple([z.number().min(0), z.number().positive()]).nullable(),
  /** What the user chose; the rest follows the calibration. */
  viewpoint: viewpointSchema.partial(),
  /** Whether the rectified preview is darkened outside the calibrated region. */
  shade: z.boolean(),
  motion: z.enum(['auto', ...MOTIONS]),
  /** Whether EXIF's focal length may break a tie in a self-calibration. */
  exif: z.boolean(),
  method: z.enum(METHODS),
  refine: z.boolean(),
  /** For reconstruction and the rail gauge. Null takes the session's own calibration. */
  sceneCamera: namedCamera.nullable(),
  /** The earlier calibration that Compare holds this one against, and the difference that is allowed. */
  comparedWith: knownCamera
    .extend({ camera: knownCamera.shape.camera.extend(cameraSchema.pick({ rms: true }).shape) })
    .nullable(),
  comparisonTolerancePx: z.number().positive().nullable(),
  /** Between two points of one reconstruction. It sets the scale. */
  knownLength: z
    .object({ resultId: z.int(), points: z.tuple([z.int(), z.int()]), mm: z.number().positive() })
    .nullable(),
});

export type Settings = z.infer<typeof settingsSchema>;

/** Stored settings are laid over these, so that a new setting needs no migration. */
export const DEFAULT_SETTINGS: Settings = {
  name: 'Untitled session',
  camera: '',
  serial: '',
  operator: '',
  labName: '',
  certificateNumber: '',
  notes: '',
  job: null,
  spec: null,
  board: null,
  squareMm: null,
  squareHeightMm: null,
  pixelSizeUm: null,
  imageSize: null,
  center: 'auto',
  rim: null,
  lens: null,
  mirror: null,
  mirrorTolerance: DEFAULT_MIRROR_TOLERANCE,
  mount: null,
  adjustments: [],
  benchMirror: TRUE_MIRROR_POSE,
  benchScrews: [0, 0, 0],
  marks: [],
  epsilon: DEFAULT_EPSILON,
  tolerancePx: null,
  model: 'auto',
  fix: [],
  plain: false,
  oneCamera: false,
  separateBoards: false,
  pairing: 'auto',
  intrinsics: null,
  accuracyPx: DEFAULT_ACCURACY_PX,
  accuracyTyped: false,
  fieldRadii: null,
  viewpoint: {},
  shade: true,
  motion: 'auto',
  exif: true,
  method: 'centers',
  refine: true,
  sceneCamera: null,
  comparedWith: null,
  comparisonTolerancePx: null,
  knownLength: null,
};
