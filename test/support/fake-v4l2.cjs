// Stands in for the OpenCV addon, with one USB camera behind it. It behaves as OpenCV's cap_v4l.cpp and Linux's UVC driver do.
const { readFileSync, writeFileSync } = process.getBuiltinModule('node:fs');

const [WIDTH, HEIGHT, FOURCC, GAIN, EXPOSURE, AUTO_EXPOSURE] = [3, 4, 6, 14, 15, 21];
const [V4L2, MANUAL] = [200, 1];
const MJPG = Buffer.from('MJPG').readInt32LE();
/** USB carries the large sizes only compressed. */
const PLAIN_SIZES = [[640, 480]];
const MJPG_SIZES = [...PLAIN_SIZES, [1000, 750], [1280, 720], [1600, 1200]];

/** The camera keeps its controls after it is closed, so they live in a file. */
const STATE = process.env.FAKE_CAMERA;

class VideoCapture {
  sizes = PLAIN_SIZES;
  size = PLAIN_SIZES[0];

  constructor(index, backend) {
    if (index !== 0) throw new Error('failed to open capture');
    // Any other back end is GStreamer, which takes every control and reads back 0.
    this.controls = backend === V4L2 ? JSON.parse(readFileSync(STATE, 'utf8')) : null;
  }

  get(property) {
    if (property === WIDTH || property === HEIGHT) return this.size[property - WIDTH];
    return this.controls ? (this.controls[property] ?? -1) : 0;
  }

  set(property, value) {
    if (property === FOURCC && value === MJPG) this.sizes = MJPG_SIZES;
    if (property === WIDTH) this.askedWidth = value;
    if (property === HEIGHT) {
      // The driver takes the size that overlaps most with the one asked for.
      const [width, height] = [this.askedWidth, value];
      const misfit = ([w, h]) => w * h + width * height - 2 * Math.min(w, width) * Math.min(h, height);
      [this.size] = this.sizes.toSorted((a, b) => misfit(a) - misfit(b));
    }
    if (!this.controls || ![GAIN, EXPOSURE, AUTO_EXPOSURE].includes(property)) return;
    if (property === EXPOSURE && this.controls[AUTO_EXPOSURE] !== MANUAL) return;
    writeFileSync(STATE, JSON.stringify(Object.assign(this.controls, { [property]: value })));
  }

  readAsync(done) {
    const [cols, rows] = this.size;
    const getData = () => Buffer.alloc(cols * rows, 128);
    setTimeout(done, 10, null, { empty: false, cols, rows, channels: 1, getData, release() {} });
  }
}

module.exports = { VideoCapture, setNumThreads() {} };
