// What the corner kernels share with core/vision/detect/corners/corner-meter.ts, which lays out the same fields.

/** A corner's frame in the full image, the pyramid level that is looked at, and what was measured there. */
@unmanaged
export class Probe {
  x!: f64;
  y!: f64;
  ux!: f64;
  uy!: f64;
  vx!: f64;
  vy!: f64;
  uuX!: f64;
  uuY!: f64;
  uvX!: f64;
  uvY!: f64;
  vvX!: f64;
  vvY!: f64;

  contrast!: f64;
  mismatch!: f64;
  unevenness!: f64;
  asymmetry!: f64;
  edgeWidthPx!: f64;
  stripiness!: f64;

  /** The address of the level's 16-bit pixels. */
  pixels!: usize;
  width!: i32;
  height!: i32;
  level!: i32;

  /** The level's pixels in one of the full image. */
  get scale(): f64 {
    return 1 / f64(1 << this.level);
  }
}
