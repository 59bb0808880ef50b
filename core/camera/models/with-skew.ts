import { createJacobians, FOCAL_AND_CENTER, type CameraModel } from './model.ts';

/** A model with all five entries of its camera matrix: u gains skew·(v − cy) / fy. The skew is its last parameter. */
export function withSkew<Name extends string>(upright: CameraModel, name: Name, label: string): CameraModel<Name> {
  const skewAt = FOCAL_AND_CENTER.length + upright.shape.length;
  const inner = createJacobians(upright);
  return {
    name,
    label,
    shape: [...upright.shape, { name: 'skew', neutral: 0, inPixelsAlongX: true }],
    startingPoints: (pixelsPerRadian) =>
      upright.startingPoints(pixelsPerRadian).map(({ focalPx, shape }) => ({ focalPx, shape: [...shape, 0] })),
    maxAngleRad: (parameters) => upright.maxAngleRad(parameters),

    project(parameters, point, pixel, jacobians) {
      if (!upright.project(parameters, point, pixel, jacobians && inner)) return false;
      const planeY = (pixel[1] - parameters[3]) / parameters[1];
      pixel[0] += parameters[skewAt] * planeY;
      if (!jacobians) return true;
      const { dPixelByPoint, dPixelByParameters } = jacobians;
      const shear = parameters[skewAt] / parameters[1];
      dPixelByPoint.set(inner.dPixelByPoint);
      for (let axis = 0; axis < 3; axis++) dPixelByPoint[axis] += shear * dPixelByPoint[3 + axis];
      for (let i = 0; i < skewAt; i++) {
        const vByParameter = inner.dPixelByParameters[skewAt + i];
        dPixelByParameters[i] = inner.dPixelByParameters[i] + (i < 4 ? 0 : shear * vByParameter);
        dPixelByParameters[skewAt + 1 + i] = vByParameter;
      }
      dPixelByParameters[skewAt] = planeY;
      return true;
    },

    unprojector(parameters) {
      const unproject = upright.unprojector(parameters);
      const unskewed = new Float64Array(2);
      return (pixel, ray) => {
        unskewed[0] = pixel[0] - (parameters[skewAt] * (pixel[1] - parameters[3])) / parameters[1];
        unskewed[1] = pixel[1];
        return unproject(unskewed, ray);
      };
    },
  };
}
