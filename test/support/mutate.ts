const SCRAPS = [
  '',
  '-',
  '0',
  '1e999',
  'NaN',
  '"',
  "'",
  '[',
  ']',
  '{',
  '}',
  ':',
  ',',
  '\n',
  ' ',
  '#',
  '<',
  '>',
  '&a',
  '*a',
  'null',
  '__proto__',
  '\0',
  '99999999999',
];

/** Damages a file in a few places: a span is replaced, a byte changed, or the rest cut off. */
export function mutate(original, random) {
  let bytes = Buffer.from(original);
  for (let edits = 1 + random.index(3); edits > 0 && bytes.length > 0; edits--) {
    const [at, way] = [random.index(bytes.length), random.index(10)];
    if (way === 0) bytes = bytes.subarray(0, at);
    else if (way < 3) bytes[at] = random.index(256);
    else
      bytes = Buffer.concat([
        bytes.subarray(0, at),
        Buffer.from(SCRAPS[random.index(SCRAPS.length)]),
        bytes.subarray(at + random.index(way < 9 ? 4 : 60)),
      ]);
  }
  return bytes;
}
