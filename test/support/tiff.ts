// TIFFs that no common tool writes on request. This shares no code with the product's reader.

/** `pages` are `{ tags, data }`: one strip each, and tags by number with one or more 32-bit values. */
export function tiffOf(pages, { bigEndian = false } = {}) {
  const packed = (bytesEach, ...values) => {
    const bytes = Buffer.alloc(bytesEach * values.length);
    values.forEach((value, i) => bytes[bigEndian ? 'writeUIntBE' : 'writeUIntLE'](value, i * bytesEach, bytesEach));
    return bytes;
  };
  const parts = [Buffer.from(bigEndian ? 'MM' : 'II'), packed(2, 42), packed(4, 8)];
  let at = 8;
  pages.forEach(({ tags, data }, page) => {
    const all = { 259: 1, 262: 1, 273: 0, 279: data.length, ...tags };
    const dataAt = (all[273] = at + 2 + 12 * Object.keys(all).length + 4);
    const lists = [];
    at = dataAt + data.length;
    const entries = Object.entries(all).flatMap(([tag, value]) => {
      if (!Array.isArray(value)) return [packed(2, Number(tag), 4), packed(4, 1, value)];
      lists.push(packed(4, ...value));
      return [packed(2, Number(tag), 4), packed(4, value.length, (at += 4 * value.length) - 4 * value.length)];
    });
    parts.push(packed(2, entries.length / 2), ...entries, packed(4, page + 1 < pages.length ? at : 0), data, ...lists);
  });
  return Buffer.concat(parts);
}

/** A page of grey floats, in kelvins, as a thermal camera would give of a photo. */
export function thermalPage({ width, height, channels, samples }) {
  const kelvins = Float32Array.from({ length: width * height }, (_, i) => 293 + samples[i * channels] / 100);
  return { tags: { 256: width, 257: height, 258: 32, 339: 3 }, data: Buffer.from(kelvins.buffer) };
}
