import { mountSchema, type Mount } from '../../estimate/alignment/mount.ts';
import { checkVersion } from './camera-schema.ts';
import { formatJson, parseJson, validate } from './json-file.ts';
import { decodeDocument } from './text-file.ts';

const MOUNT_FILE_VERSION = 1;

export function formatMountFile({ screws }: Mount): string {
  return formatJson({ format: 'boresight-mount', version: MOUNT_FILE_VERSION, screws });
}

export function parseMountFile(bytes: Uint8Array): Mount {
  const value = parseJson(decodeDocument(bytes), 'mount file');
  checkVersion(value, 'mount', MOUNT_FILE_VERSION);
  return validate(mountSchema, value, 'mount file');
}
