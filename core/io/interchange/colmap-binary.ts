// COLMAP's cameras.bin, little-endian: a count, and for each camera its id, its model's number, its size and its doubles.
import { InputError, naming } from '../../base/errors.ts';
import { checkCount, LIMITS } from '../../base/limits.ts';
import { cameraOfColmap, COLMAP_MODELS, parameterCountOf } from './colmap.ts';
import { unknownModel, type BinaryCameraReader, type SetCamera } from './format.ts';

const [COUNT_BYTES, HEAD_BYTES] = [8, 24];
/** The numbers of the models that are known by name only. */
const OTHER_MODELS = new Map([
  [7, 'FOV'],
  [10, 'THIN_PRISM_FISHEYE'],
]);

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

export const colmapBinary: BinaryCameraReader<'colmap-binary'> = {
  name: 'colmap-binary',
  label: 'COLMAP',

  /** It has no signature, but the upper halves of its count, model, width and height are all zero, as no text's are. */
  recognisesBytes: (bytes) =>
    bytes.length >= COUNT_BYTES + HEAD_BYTES &&
    [4, 20, 28].every((at) => viewOf(bytes).getUint32(at, true) === 0) &&
    [0, 16, 24].every((at) => viewOf(bytes).getUint32(at, true) > 0) &&
    viewOf(bytes).getUint32(12, true) < 256,

  readBytes(bytes) {
    const view = viewOf(bytes);
    const count = view.getUint32(0, true);
    checkCount(count, LIMITS.cameras, 'cameras');
    let end = COUNT_BYTES;
    const take = (length: number): number => {
      if (end + length > bytes.length)
        throw new InputError(
          `It is cut short: it ends before its ${count === 1 ? 'camera does' : `${count} cameras do`}.`,
        );
      return (end += length) - length;
    };
    const cameras = Array.from({ length: count }, (): [id: number, SetCamera] => {
      const head = take(HEAD_BYTES);
      const [id, number, width, , height] = [0, 4, 8, 12, 16].map((offset) => view.getUint32(head + offset, true));
      return naming(`Camera ${id}`, () => {
        const known = COLMAP_MODELS.find((each) => each.number === number);
        if (!known) throw unknownModel(OTHER_MODELS.get(number) ?? `number ${number}`);
        const values = Array.from({ length: parameterCountOf(known) }, () => view.getFloat64(take(8), true));
        return [id, { name: `camera ${id}`, ...cameraOfColmap(known, [width, height], values) }];
      });
    });
    // COLMAP writes them in the order of a hash table.
    return { cameras: cameras.sort(([a], [b]) => a - b).map(([, camera]) => camera) };
  },
};
