/** Pictures of one size and kind, laid out in rows of `across`. `key` names their array of samples. */
export function joinPictures(pictures, across, key = 'data') {
  const [{ width, height, [key]: first }] = pictures;
  const rowLength = first.length / height;
  const joined = new first.constructor(first.length * pictures.length);
  pictures.forEach((picture, i) => {
    for (let row = 0; row < height; row++) {
      const to = ((Math.floor(i / across) * height + row) * across + (i % across)) * rowLength;
      joined.set(picture[key].subarray(row * rowLength, (row + 1) * rowLength), to);
    }
  });
  return { ...pictures[0], width: width * across, height: (height * pictures.length) / across, [key]: joined };
}
