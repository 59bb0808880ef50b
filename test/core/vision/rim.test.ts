import { expect, test } from 'vitest';
import { createGray } from '../../../core/base/image/image.ts';
import { grayOf } from '../../../core/base/image/photo.ts';
import { Random } from '../../../core/base/math/random.ts';
import { SIMULATED_BOARD, SIMULATED_CAMERAS } from '../../../core/simulate/cameras.ts';
import { BoardRenderer } from '../../../core/simulate/render.ts';
import { SceneryRenderer } from '../../../core/simulate/scenery.ts';
import { NORMAL_EXPOSURE } from '../../../core/simulate/sensor.ts';
import { cameraFromRoom, RESTING_STAND } from '../../../core/simulate/stand.ts';
import { randomPoses } from '../../../core/simulate/views.ts';
import { chooseRims, findRings, findSharedRings } from '../../../core/vision/rim/find-rim.ts';
import { reducePicture } from '../../../core/vision/rim/reduced-picture.ts';
import { factsOfSurveys, surveyPhoto } from '../../../core/vision/rim/survey.ts';
import { trueRims } from '../../support/guided.ts';

const rimsOf = (image, corners = []) => chooseRims(findRings(image), Math.min(image.width, image.height), corners);
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

function drawEllipse({ center, radii, angle }, { inside = 40_000, outside = 4000, arm = false } = {}) {
  const [image, random] = [createGray(800, 600), new Random(1)];
  image.data.forEach((_, i) => {
    const [x, y] = [(i % 800) - center[0], Math.floor(i / 800) - center[1]];
    const reach = Math.hypot(
      (x * Math.cos(angle) + y * Math.sin(angle)) / radii[0],
      (y * Math.cos(angle) - x * Math.sin(angle)) / radii[1],
    );
    const share = arm && y > 0 && Math.abs(x) < 0.25 * y ? 0 : (1 - Math.tanh((reach - 1) * radii[0])) / 2;
    image.data[i] = outside + share * (inside - outside) + 200 * random.gaussian();
  });
  return image;
}

const ROUND = { center: [412.3, 291.6], radii: [270, 270], angle: 0 };

test.each([
  ['whole', ROUND, {}],
  ['cropped above and below', { ...ROUND, radii: [365, 365] }, {}],
  ['dark', ROUND, { inside: 4000, outside: 2000 }],
  ['darker than its surround', ROUND, { inside: 15_000, outside: 30_000 }],
  ['crossed by an arm', ROUND, { arm: true }],
  ['oval', { ...ROUND, radii: [275, 266], angle: 0.6 }, {}],
])('a rim that is %s is found', (_, truth, look) => {
  const { outer } = rimsOf(drawEllipse(truth, look));
  expect(outer.center).toEqual(near(truth.center, 0));
  expect(outer.radii).toEqual(near(truth.radii, -0.7));
  if (truth.angle) expect(outer.angle).toBeCloseTo(truth.angle, 1);
});

test('a circle with corners outside it is no rim', () =>
  expect(rimsOf(drawEllipse(ROUND), [[790, 590]]).outer).toBeNull());

test.each(['pinhole', 'fisheye', 'mirror'])("the simulated %s's rims are its true ones", (kind) => {
  const camera = SIMULATED_CAMERAS[kind];
  const found = rimsOf(
    new BoardRenderer(camera).render(SIMULATED_BOARD, randomPoses(camera, SIMULATED_BOARD, 1, new Random(1))[0]),
  );
  for (const [name, truth] of Object.entries(trueRims(camera))) {
    expect(found[name]).toEqual(
      truth && { center: near(truth.center, 0), radii: near(truth.radii, -0.7), angle: expect.any(Number) },
    );
  }
});

test.each([
  ['pinhole', false, false],
  ['fisheye', true, false],
  ['mirror', true, true],
])('the photos of a %s sweep tell its image circle and its blind centre', (kind, hasRim, blindCenter) => {
  const camera = SIMULATED_CAMERAS[kind];
  const renderer = new SceneryRenderer(camera);
  const surveys = [0, 50, 100].map((panDeg) => {
    const { width, height, data } = renderer.render(
      cameraFromRoom(camera, { ...RESTING_STAND, panDeg }),
      NORMAL_EXPOSURE,
    );
    return surveyPhoto(grayOf({ width, height, channels: 4, samples: data, fullScale: 255 }));
  });
  const rim = hasRim ? { center: near([camera.parameters.cx, camera.parameters.cy], -0.3) } : null;
  expect(factsOfSurveys(surveys, camera.imageSize)).toMatchObject({ rim, blindCenter });
});

test('a rim that each photo shows too little of is found in them together', () => {
  const whole = drawEllipse(ROUND);
  const thirdOf = (i) => Math.floor(1.5 * (Math.atan2(Math.floor(i / 800) - 291.6, (i % 800) - 412.3) / Math.PI + 1));
  const photos = [0, 1, 2].map((lit) => ({
    ...whole,
    data: whole.data.map((value, i) => (thirdOf(i) === lit ? value : 4000)),
  }));
  expect(photos.map((photo) => rimsOf(photo).outer)).toEqual([null, null, null]);
  const { outer } = chooseRims(findSharedRings(photos.map((photo) => reducePicture(photo))), 600, []);
  expect(outer.center).toEqual(near(ROUND.center, 0));
});
