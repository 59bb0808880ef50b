// Gathers what a certificate says from whatever `report` was given.
import * as z from 'zod';
import { naming } from '../../core/base/errors.ts';
import {
  isPhotoName,
  POINTS_FILE_NAME,
  SESSION_FILE_NAME,
  VIDEO_FILE_NAME,
  ZIP_FILE_NAME,
} from '../../core/base/file-names.ts';
import type { ModelName } from '../../core/camera/models/registry.ts';
import { DOUBT_KINDS } from '../../core/estimate/intrinsics/result.ts';
import type { Rig } from '../../core/estimate/rig/result.ts';
import { decodeText } from '../../core/io/files/text-file.ts';
import { isCameraText } from '../../core/io/interchange/read.ts';
import { measureAlignment } from '../../core/workflows/alignment.ts';
import { calibrateIntrinsics } from '../../core/workflows/intrinsics.ts';
import { factsOfSession } from '../../electron/results/certificate.ts';
import { importSession } from '../../electron/transfer/import.ts';
import type { SessionFacts } from '../../electron/workers/export-tasks.ts';
import { isFolder, parseFile } from '../terminal/files.ts';
import type { InputFlags } from '../terminal/flags.ts';
import { solving } from '../terminal/interrupt.ts';
import { modelFor } from '../terminal/spec-flags.ts';
import { cellSizeOf, targetOf } from '../terminal/target-flags.ts';
import { loadAlignment } from './alignment.ts';
import { loadCamera, loadCameras, splitChoice } from './camera.ts';
import { checkSession, withLab, withScratchLab, type DataFlags } from './lab.ts';
import { measureUnit } from './unit.ts';
import { loadViews, requireViews } from './views.ts';

export interface CertificateSource extends InputFlags, DataFlags {
  model: ModelName | 'auto';
  session?: number;
  before?: string;
  after?: string;
  lens?: string;
}

const figure = z.number().nullable();
const optional = <T extends z.ZodType>(schema: T): z.ZodCatch<z.ZodOptional<T>> => schema.optional().catch(undefined);
const doubts = optional(z.array(z.object({ kind: z.enum(DOUBT_KINDS), message: z.string() })));
/** What our own camera files record beyond the camera. */
const recordSchema = z.object({
  camera: optional(z.string()),
  serial: optional(z.string()),
  standardErrors: optional(z.record(z.string(), figure)),
  viewsUsed: optional(z.number()),
  warnings: optional(z.array(z.string())),
  doubts,
  focal: optional(
    z.object({
      px: z.number(),
      standardErrorPx: z.number(),
      mm: z.number().optional(),
      standardErrorMm: z.number().optional(),
    }),
  ),
  fieldOfViewDeg: optional(z.object({ across: z.number(), down: z.number(), diagonal: z.number() })),
  pupilShiftMm: optional(figure),
  pupilShiftErrorMm: optional(figure),
  holdsBeyondMm: optional(figure),
  uncertaintyPx: optional(figure),
  widenedBy: optional(z.number()),
  lengthUnit: optional(z.enum(['mm', 'squares'])),
});
const rigSchema = z.looseObject({
  trust: z.enum(['good', 'weak', 'undetermined']),
  rms: z.number(),
  warnings: z.array(z.string()),
  doubts,
  baselines: z.array(z.looseObject({ length: z.number(), standardError: z.number(), angleDeg: z.number() })),
});

function holdsViews(input: string): boolean {
  const { path } = splitChoice(input);
  if (
    isFolder(path) ||
    isPhotoName(path) ||
    VIDEO_FILE_NAME.test(path) ||
    ZIP_FILE_NAME.test(path) ||
    /\.xls[xm]$/i.test(path)
  )
    return true;
  return POINTS_FILE_NAME.test(path) && !isCameraText(parseFile(path, decodeText));
}

async function factsOfViews(inputs: string[], flags: CertificateSource): Promise<SessionFacts> {
  const { spec } = flags;
  if (spec) return measureUnit(inputs, { ...flags, spec: { ...spec, model: modelFor(flags.model, flags) } });
  const loaded = await loadViews(inputs, flags, { withRims: true });
  const observations = requireViews(loaded);
  return solving(loaded.label, () => ({
    measuredAt: new Date().toISOString(),
    target: loaded.target ?? null,
    mixedSizes: loaded.mixedSizes,
    imageSize: observations.imageSize,
    calibration: calibrateIntrinsics(observations, { model: flags.model }),
    after: flags.after ? undefined : measureAlignment(observations),
  }));
}

async function factsOfCameraFile(path: string, flags: CertificateSource): Promise<SessionFacts> {
  const hints = { imageSize: flags.imageSize, model: flags.model === 'auto' ? undefined : flags.model };
  const { cameras, record, lengthUnit } = await loadCameras(path, hints);
  const rig = cameras.length > 1 && rigSchema.safeParse(record).data;
  if (rig) return { rig: { ...rig, cameras, lengthUnit } as unknown as Rig };
  const file = await loadCamera(path, hints);
  const { camera, serial, ...more } = recordSchema.parse(file);
  const { model, imageSize, parameters, observedAnglesDeg, region, rms, trust, errorFactor, covariance } = file;
  return {
    camera,
    serial,
    calibration: {
      model,
      imageSize,
      parameters,
      observedAnglesDeg,
      region,
      rms,
      trust,
      errorFactor,
      covariance,
      ...more,
    },
  };
}

function factsOfInput(inputs: string[], flags: CertificateSource): Promise<SessionFacts> | SessionFacts {
  const [{ session }, [path]] = [flags, inputs];
  if (session !== undefined) return withLab(flags, (lab) => factsOfSession(lab, checkSession(lab, session)));
  if (inputs.length === 0) return {};
  if (inputs.length > 1 || holdsViews(path)) return factsOfViews(inputs, flags);
  if (!SESSION_FILE_NAME.test(path)) return factsOfCameraFile(path, flags);
  return withScratchLab(async (lab) => {
    const id = await importSession(lab, path, path);
    return naming(path, () => factsOfSession(lab, id));
  });
}

export async function gatherFacts(inputs: string[], flags: CertificateSource): Promise<SessionFacts> {
  const [before, after] = [flags.before, flags.after].map((path) =>
    path === undefined ? undefined : loadAlignment(path),
  );
  const facts = await factsOfInput(inputs, flags);
  return {
    ...facts,
    spec: flags.spec ?? facts.spec,
    imageSize: facts.imageSize ?? flags.imageSize ?? facts.calibration?.imageSize,
    target: facts.target ?? targetOf(flags),
    ...(facts.squareMm ? {} : cellSizeOf(flags)),
    before: before ?? facts.before,
    after: after ?? facts.after,
    // --after speaks of an adjustment, even with no check from before it.
    adjustments: after && !before && !facts.adjustments?.length ? [{}] : facts.adjustments,
  };
}
