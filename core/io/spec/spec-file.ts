import * as z from 'zod';
import type { Spec } from '../../assess/conformity/spec.ts';
import { InputError, naming } from '../../base/errors.ts';
import { checkMillimetres } from '../../estimate/alignment/mirror/sizes.ts';
import type { Target } from '../../targets/registry.ts';
import { formatTarget, parseTarget } from '../../targets/target.ts';
import { checkVersion } from '../files/camera-schema.ts';
import { formatJson, parseJson, validate } from '../files/json-file.ts';
import { decodeDocument } from '../files/text-file.ts';
import { specSchema } from './schema.ts';

const SPEC_FILE_VERSION = 1;

const WHAT = 'spec file';

/** As `--board` takes it, unless that leaves something out. */
function writtenTarget(target: Target): Target | string {
  const text = formatTarget(target);
  return JSON.stringify(parseTarget(text)) === JSON.stringify(target) ? text : target;
}

export function formatSpecFile({ limits, ...spec }: Spec): string {
  const target = spec.target && writtenTarget(spec.target);
  return formatJson({ format: 'boresight-spec', version: SPEC_FILE_VERSION, ...spec, target, limits });
}

export function parseSpecFile(bytes: Uint8Array): Spec {
  const value = validate(z.looseObject({}), parseJson(decodeDocument(bytes), WHAT), WHAT);
  if (typeof value.format === 'string' && /^boresight-(?!spec$)/.test(value.format))
    throw new InputError(`It is a ${value.format.replace('boresight-', '').slice(0, 40)} file, and not a spec file.`);
  checkVersion(value, 'spec', SPEC_FILE_VERSION);
  const fields = Object.entries(value).filter(([key, field]) => !['format', 'version'].includes(key) && field !== null);
  const { target } = value;
  const typed = typeof target === 'string' ? { target: naming('target', () => parseTarget(target)) } : {};
  const spec = validate(specSchema, { ...Object.fromEntries(fields), ...typed }, WHAT);
  if (spec.mirror) checkMillimetres(spec.mirror);
  return spec;
}
