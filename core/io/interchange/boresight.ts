import * as z from 'zod';
import { ALL_MODEL_NAMES } from '../../camera/models/registry.ts';
import { CAMERA_FILE_VERSION, cameraFileOf } from '../files/camera-file.ts';
import { cameraSchema, checkVersion } from '../files/camera-schema.ts';
import { parseJson, validate } from '../files/json-file.ts';
import { formatRigFile, RIG_FILE_VERSION } from '../files/rig-file.ts';
import type { CameraFormat, CameraSet } from './format.ts';

/** Scripts' files may have our key names too, but ours never have this. */
const MATRIX_KEY = /"(camera_?matrix|mtx|K)"\s*:/i;

const triple = z.tuple([z.number(), z.number(), z.number()]);
/** Fields that nothing here reads are kept, so that a file comes through a conversion whole. */
const memberSchema = cameraSchema.loose().extend({
  name: z.string().optional(),
  cameraFromRig: z.object({ rotation: triple, translation: triple }).optional(),
  mirrored: z.boolean().optional(),
});
const rigSchema = z.looseObject({
  cameras: z.array(memberSchema).min(1),
  lengthUnit: z.string().default('mm'),
  separateBoards: z.boolean().optional(),
  baselines: z.array(z.looseObject({ cameras: z.tuple([z.int(), z.int()]), sharedFrames: z.number() })).optional(),
});

/** `format` and `version` may be absent, so that the output of `calibrate --json` and `rig --json` serves too. */
export function ownSet(value: unknown): CameraSet {
  if (!z.object({ cameras: z.array(z.unknown()) }).safeParse(value).success) {
    checkVersion(value, 'camera', CAMERA_FILE_VERSION);
    return { cameras: [{ ...validate(memberSchema, value, 'camera file'), mirrored: undefined }] };
  }
  checkVersion(value, 'rig', RIG_FILE_VERSION);
  const { cameras, warnings, ...rig } = validate(rigSchema, value, 'rig file');
  const links = rig.baselines
    ?.filter(({ sharedFrames }) => sharedFrames > 0 && !rig.separateBoards)
    .map((baseline) => baseline.cameras);
  const overlapsOf = (i: number): number[] | undefined =>
    links?.flatMap((ends) => (ends.includes(i) ? ends[0] + ends[1] - i : []));
  return {
    lengthUnit: rig.lengthUnit,
    cameras: cameras.map((camera, i) => ({ ...camera, overlaps: overlapsOf(i) })),
    record: { ...rig, warnings },
  };
}

export const boresight: CameraFormat<'boresight'> = {
  name: 'boresight',
  label: 'Boresight',
  extension: 'json',
  forms: ALL_MODEL_NAMES.map((model) => ({ model })),
  holdsPoses: () => true,
  recognises: (text) =>
    /^\s*[{[]/.test(text) &&
    (text.includes('"boresight-') ||
      (text.includes('"parameters"') && /"(model|imageSize)"/.test(text) && !MATRIX_KEY.test(text))),
  read: (text) => ownSet(parseJson(text, 'camera file')),
  write: ({ cameras, lengthUnit, record }) => [
    cameras.length === 1
      ? cameraFileOf(cameras[0])
      : formatRigFile({
          ...record,
          lengthUnit,
          cameras: cameras.map((camera) => ({ ...camera, overlaps: undefined })),
        }),
  ],
};
