// What OpenCV and mrcal make of the same corners, as cameras of ours. Every view must show the whole board.
import { cameraOf, namedValues } from '../../core/camera/models/camera.ts';
import { splinedModel } from '../../core/camera/models/splined.ts';
import { runPython } from './python.ts';

const OPENCV = `
points = [np.reshape(view['targetPoints'], (-1, 3)).astype(np.float32) for view in given['views']]
pixels = [np.reshape(view['pixels'], (-1, 2)).astype(np.float32) for view in given['views']]
size = tuple(given['imageSize'])
fits = [cv2.calibrateCamera(points, pixels, size, None, None), cv2.calibrateCameraRO(points, pixels, size, given['columns'] - 1, None, None)]
result = [[K[0, 0], K[1, 1], K[0, 2], K[1, 2], *D.ravel()] for _, K, D, *_ in fits]`;

/** By `calibrateCamera`, and by `calibrateCameraRO`, which frees every corner. */
export function openCvCameras(python, { views, imageSize }, board) {
  const fits = runPython(python, OPENCV, { views, imageSize, columns: board.size[0] });
  return fits.map((values) => cameraOf('pinhole', imageSize, values));
}

/** In the stages of mrcal's own tool: a stereographic lens, then the spline over that core, then the board's warp too. */
const MRCAL = `
import mrcal
(columns, rows), count = given['board']['size'], len(given['views'])
seen = np.ones((count, rows, columns, 3))
seen[..., :2] = np.reshape([view['pixels'] for view in given['views']], (count, rows, columns, 2))
sizes, spacing = np.array([given['imageSize']], np.int32), float(given['board']['squareMm']) / 1000
indices = np.array([[i, 0, -1] for i in range(count)], np.int32)
core, extrinsics, frames = mrcal.seed_stereographic(sizes, float(given['focalPx']), indices[:, :2].copy(), seen, spacing)
problem = dict(intrinsics=core, extrinsics_rt_fromref=extrinsics, frames_rt_toref=frames, points=None, observations_board=seen,
    indices_frame_camintrinsics_camextrinsics=indices, observations_point=None, indices_point_camintrinsics_camextrinsics=None,
    lensmodel='LENSMODEL_STEREOGRAPHIC', imagersizes=sizes, calibration_object_spacing=spacing, calobject_warp=np.zeros(2),
    do_optimize_frames=True, do_optimize_extrinsics=True, do_optimize_intrinsics_distortions=False, do_optimize_calobject_warp=False,
    do_apply_regularization=False, do_apply_outlier_rejection=False)
for free in (False, True): mrcal.optimize(**problem, do_optimize_intrinsics_core=free)
knots = np.zeros((1, mrcal.lensmodel_num_params(given['lensmodel']) - 4))
problem.update(lensmodel=given['lensmodel'], intrinsics=np.hstack([core, knots]), do_optimize_intrinsics_core=False,
    do_optimize_intrinsics_distortions=True, do_apply_regularization=True)
mrcal.optimize(**problem)
problem.update(do_optimize_calobject_warp=True, do_apply_outlier_rejection=True)
mrcal.optimize(**problem)
result = problem['intrinsics'][0]`;

/** mrcal needs a first guess of the focal length, and the width of the field. */
export function mrcalSpline(python, { views, imageSize }, board, { focalPx, ...layout }) {
  const { order, knotsX, knotsY, fovXDeg } = layout;
  const lensmodel = `LENSMODEL_SPLINED_STEREOGRAPHIC_order=${order}_Nx=${knotsX}_Ny=${knotsY}_fov_x_deg=${fovXDeg}`;
  const values = runPython(python, MRCAL, { views, imageSize, board, focalPx, lensmodel });
  const parameters = namedValues(splinedModel(layout), values.toSpliced(4, 0, order, knotsX, knotsY, fovXDeg));
  return { model: 'splined', imageSize, parameters };
}
