import { mirrorSchema, type Mirror } from '../../estimate/alignment/mirror/shape.ts';
import { checkMillimetres } from '../../estimate/alignment/mirror/sizes.ts';
import { parseJson, validate } from './json-file.ts';
import { decodeDocument } from './text-file.ts';

export function parseMirrorFile(bytes: Uint8Array): Mirror {
  const mirror = validate(mirrorSchema, parseJson(decodeDocument(bytes), 'mirror file'), 'mirror file');
  checkMillimetres(mirror);
  return mirror;
}
