import { describe, expect, test } from 'vitest';
import { angleBetweenRad, norm, RADIANS_PER_DEGREE, rayAt, scale } from '../../../core/base/geometry/vector.ts';
import { Lens } from '../../../core/camera/models/camera.ts';
import { createJacobians } from '../../../core/camera/models/model.ts';
import { ALL_MODEL_NAMES, modelOf } from '../../../core/camera/models/registry.ts';
import { needPythonOpenCv } from '../../support/needs.ts';
import { runPython } from '../../support/python.ts';

const CORE = [410, 405, 642, 478];
/** An order, 8 × 7 knots and a field of 170°, and then the knots. */
const spline = (order) => [order, 8, 7, 170, ...Array.from({ length: 112 }, (_, i) => 0.02 * Math.sin(i * i))];
const EXAMPLES = [
  { name: 'pinhole', shape: [-0.28, 0.07, 0.001, -0.002, -0.009], seesDeg: 55 },
  { name: 'pinhole', shape: [0, 0, 0, 0, 0], seesDeg: 85 },
  { name: 'skewed-pinhole', shape: [-0.2, 0.05, 0.001, -0.002, -0.004, 6], seesDeg: 55 },
  { name: 'rational', shape: [0.7, 0.06, 0.001, -0.0005, 0.001, 1.05, 0.22, 0.005], seesDeg: 65 },
  { name: 'kannala-brandt', shape: [0.02, -0.011, 0.0007, -0.00004], seesDeg: 120 },
  { name: 'kannala-brandt', shape: [0, 0, 0, 0], seesDeg: 175 },
  { name: 'mei', shape: [-0.02, 0.004, 0.001, -0.002, 0.93], seesDeg: 130 },
  { name: 'mei', shape: [0.1, 0.05, 0, 0.001, 1.7], seesDeg: 120 },
  { name: 'eucm', shape: [0.62, 1.1], seesDeg: 120 },
  { name: 'eucm', shape: [0.4, 0.9], seesDeg: 120 },
  { name: 'double-sphere', shape: [-0.21, 0.58], seesDeg: 120 },
  { name: 'double-sphere', shape: [0.5, 0.45], seesDeg: 140 },
  { name: 'scaramuzza', shape: [-0.33, 0.02, -0.03, 0.002], seesDeg: 130 },
  { name: 'scaramuzza', shape: [-0.3, 0, 0.012, 0], seesDeg: 100 },
  { name: 'ocamcalib', shape: [-0.33, 0.02, -0.03, 0.002, 0.01], seesDeg: 130 },
  {
    name: 'thin-prism',
    shape: [0.7, 0.06, 0.001, -0.0005, 0.001, 1.05, 0.22, 0.005, 0.004, -0.001, -0.003, 0.0005, 0.05, -0.08],
    seesDeg: 55,
  },
  { name: 'thin-prism', shape: [-0.1, 0.02, 0, 0, 0, 0, 0, 0, 0.01, 0, 0, 0.002, 0, 0], seesDeg: 55 },
  { name: 'skewed-kannala-brandt', shape: [0.02, -0.011, 0.0007, -0.00004, 3], seesDeg: 120 },
  { name: 'skewed-mei', shape: [-0.02, 0.004, 0.001, -0.002, 0.93, -2], seesDeg: 130 },
  { name: 'radial-polynomial', shape: [-0.09, 0.14, -0.02], seesDeg: 120 },
  { name: 'splined', shape: spline(2), seesDeg: 80 },
  { name: 'splined', shape: spline(3), seesDeg: 80 },
];

function lensOf({ name, shape }) {
  const [order, knotsX, knotsY, fovXDeg] = shape;
  const model = modelOf({ model: name, parameters: { order, knotsX, knotsY, fovXDeg } });
  return new Lens(model, Float64Array.of(...CORE, ...shape));
}

const raysWithin = (limitRad) => Array.from({ length: 201 }, (_, i) => rayAt((limitRad * i) / 200, 2.4 * i));

test('every model has an example', () => {
  expect(new Set(EXAMPLES.map(({ name }) => name))).toEqual(new Set(ALL_MODEL_NAMES));
});

describe.each(EXAMPLES)('$name, example %#', (example) => {
  const lens = lensOf(example);
  const { model, parameters } = lens;
  const fieldRad = example.seesDeg * RADIANS_PER_DEGREE;

  test('Jacobians match central differences', () => {
    for (const ray of raysWithin(fieldRad)) {
      const point = Float64Array.from(scale(ray, 2.5));
      const jacobians = createJacobians(model);
      expect(model.project(parameters, point, new Float64Array(2), jacobians)).toBe(true);
      for (const [values, analytic] of [
        [point, jacobians.dPixelByPoint],
        [parameters, jacobians.dPixelByParameters],
      ]) {
        values.forEach((value, i) => {
          const [ahead, behind] = [1e-7, -1e-7].map((step) => {
            const pixel = new Float64Array(2);
            values[i] = value + step;
            model.project(parameters, point, pixel);
            values[i] = value;
            return pixel;
          });
          for (const axis of [0, 1]) {
            const numeric = (ahead[axis] - behind[axis]) / 2e-7;
            // Differences of this step carry rounding errors near 1e-6.
            expect(Math.abs(analytic[axis * values.length + i] - numeric)).toBeLessThan(1e-4 * (1 + Math.abs(numeric)));
          }
        });
      }
    }
  });

  test('rays come back from their pixels, out to the rim', () => {
    expect(lens.maxAngleRad).toBeGreaterThan(fieldRad);
    for (const ray of raysWithin(0.995 * lens.maxAngleRad)) {
      const pixel = lens.project(ray);
      // A spline's domain is a rectangle, so it does not fill its cone.
      if (!pixel && model.sparseWidth && ray[2] < Math.cos(fieldRad)) continue;
      // Near a pole of the model, pixels run off to where doubles cannot tell them apart.
      if (Math.hypot(...pixel) > 1e5) continue;
      const back = lens.unproject(pixel);
      expect(norm(back)).toBeCloseTo(1, 12);
      expect(angleBetweenRad(ray, back)).toBeLessThan(1e-8);
    }
  });

  test('a pixel has no ray, or one that projects back to it', () => {
    for (let i = 0; i < 400; i++) {
      const pixel = [642 + 4 * i * Math.cos(i), 478 + 4 * i * Math.sin(i)];
      const ray = lens.unproject(pixel);
      if (i < 60) expect(ray).not.toBeNull();
      if (ray) expect(lens.project(ray)).toEqual(pixel.map((value) => expect.closeTo(value, 6)));
    }
  });

  test('what lies outside the domain is refused', () => {
    expect(lens.project(rayAt(Math.min(Math.PI, lens.maxAngleRad + 0.01), 1))).toBeNull();
    expect(lens.project([0, 0, 0])).toBeNull();
    expect(lens.project([NaN, 0, 1])).toBeNull();
    expect(lens.unproject([NaN, 0])).toBeNull();
  });
});

describe('models that coincide with a known projection', () => {
  const stereographic = (angle) => 2 * Math.tan(angle / 2);
  test.each([
    ['eucm', [0.5, 1], stereographic],
    ['eucm', [1, 1], Math.sin],
    ['double-sphere', [0, 0.5], stereographic],
    ['scaramuzza', [-0.25, 0, 0, 0], stereographic],
    ['kannala-brandt', [0, 0, 0, 0], (angle) => angle],
    // Moving the centre to the sphere's pole halves the angle.
    ['double-sphere', [1 - 1e-12, 0.5], (angle) => stereographic(angle / 2)],
  ])('%s %j', (name, shape, radius) => {
    for (const angle of radius === Math.sin ? [0.3, 1.5] : [0.3, 1.5, 2.2]) {
      expect(lensOf({ name, shape }).project(rayAt(angle, 0))[0]).toBeCloseTo(642 + 410 * radius(angle), 8);
    }
  });
});

const python = needPythonOpenCv();
const PROJECT = `
fx, fy, cx, cy, *shape = given['parameters']
K, zero, rays = np.array([[fx, 0, cx], [0, fy, cy], [0, 0, 1.]]), np.zeros(3), np.array([given['rays']], float)
shape = np.array(shape, float)
if given['name'] == 'mei': pixels = cv2.omnidir.projectPoints(rays, zero, zero, K, shape[4], shape[:4])[0]
elif given['name'] == 'kannala-brandt': pixels = cv2.fisheye.projectPoints(rays, zero, zero, K, shape)[0]
else: pixels = cv2.projectPoints(rays, zero, zero, K, shape)[0]
result = pixels.reshape(-1, 2)`;

test
  .skipIf(!python)
  .each(EXAMPLES.filter(({ name }) => ['pinhole', 'rational', 'kannala-brandt', 'mei'].includes(name)))(
  '$name $shape projects as OpenCV does',
  (example) => {
    const lens = lensOf(example);
    // OpenCV's fisheye model stops at 90°.
    const rays = raysWithin(Math.min(example.seesDeg, example.name === 'mei' ? 180 : 89) * RADIANS_PER_DEGREE);
    const expected = runPython(python, PROJECT, { name: example.name, parameters: lens.parameters, rays });
    expect(rays.map((ray) => lens.project(ray))).toEqual(
      expected.map((pixel) => pixel.map((value) => expect.closeTo(value, 7))),
    );
  },
);
