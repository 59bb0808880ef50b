import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { rayAt } from '../../../core/base/geometry/vector.ts';
import { lensOf, namedValues } from '../../../core/camera/models/camera.ts';
import { ALL_MODEL_NAMES, modelNamed } from '../../../core/camera/models/registry.ts';
import { reframeCamera, stretchWarnings } from '../../../core/camera/reframe.ts';
import { convertCameras } from '../../../core/io/interchange/convert.ts';
import { readCameras } from '../../../core/io/interchange/read.ts';

const fixture = (name) => readCameras(readFileSync(new URL(`../../fixtures/${name}`, import.meta.url)));

test.each(ALL_MODEL_NAMES)('a ray lands on the same spot of the sensor in the %s model', (name) => {
  const model = modelNamed(name);
  const [{ shape }] = model.startingPoints(1);
  const values = shape.map((value, i) => value + (model.constants?.includes(model.shape[i].name) ? 0 : 0.01));
  const camera = {
    model: name,
    imageSize: [1280, 960],
    parameters: namedValues(model, [500, 510, 630, 490, ...values]),
  };
  const small = reframeCamera(camera, { crop: [100, 60, 1000, 900], resize: [500, 300] });
  const ray = rayAt(0.5, 1);
  const [u, v] = lensOf(camera).project(ray);
  // The first pixel of the small picture covers columns 100 and 101, and rows 60 to 62.
  expect(lensOf(small).project(ray)).toEqual([(u - 100.5) / 2, (v - 61) / 3].map((value) => expect.closeTo(value, 9)));
});

test('the errors and the calibrated field follow, and figures of the old picture are dropped', () => {
  const [camera] = fixture('camera-1.json').cameras;
  const variances = Object.keys(camera.parameters).map((_, i, all) => all.map((_, j) => (i === j ? 4 : 0)));
  const half = reframeCamera(
    { ...camera, covariance: variances, uncertaintyPx: 1 },
    { crop: [280, 200, 400, 400], resize: [200, 200] },
  );
  expect(half).toMatchObject({
    standardErrors: { fx: 1, cy: 1, alpha: 2 },
    rms: expect.closeTo(camera.rms / 2, 9),
    trust: camera.trust,
  });
  expect(half).not.toHaveProperty('uncertaintyPx');
  expect(half.region.outline.flat().every((value) => value > -1e-9 && value < 199.001)).toBe(true);
  expect(half.observedAnglesDeg[1]).toBeLessThan(camera.observedAnglesDeg[1] - 5);
  expect(() => reframeCamera(camera, { crop: [0, 0, 20, 20] })).toThrow(/outside the part .* calibrated/);
  expect(() => reframeCamera(camera, { crop: [900, 0, 61, 20] })).toThrow(/within the 960×800 picture/);
});

test('a rig keeps its names and poses', () => {
  const rig = fixture('rig-1.json');
  const resize = rig.cameras[0].imageSize.map((side) => 2 * side);
  expect(readCameras(Buffer.from(convertCameras(rig, 'boresight', { resize }).texts[0])).cameras).toMatchObject(
    rig.cameras.map(({ name, cameraFromRig, parameters }) => ({
      name,
      cameraFromRig,
      imageSize: resize,
      parameters: { fx: 2 * parameters.fx },
    })),
  );
});

test('a resize to another shape is warned of', () => {
  expect(stretchWarnings([1280, 960], { resize: [1280, 720] })).toEqual([expect.stringMatching(/stretched/)]);
  expect(stretchWarnings([1280, 960], { crop: [0, 120, 1280, 720], resize: [854, 480] })).toEqual([]);
});
