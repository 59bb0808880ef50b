import { mirrorSchema, type Mirror } from '../mirror/shape.ts';
import { parseJson, validate } from './json-file.ts';
import { decodeText } from './text-file.ts';

export function parseMirrorFile(bytes: Uint8Array): Mirror {
  return validate(mirrorSchema, parseJson(decodeText(bytes), 'mirror file'), 'mirror file');
}
