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

const OPENCV_EACH = `
def fit(views):
    points = [np.reshape(view['targetPoints'], (1, -1, 3)).astype(np.float32) for view in views]
    pixels = [np.reshape(view['pixels'], (1, -1, 2)).astype(np.float32) for view in views]
    (width, height), focal = given['imageSize'], given['focalPx']
    if given['model'] == 'pinhole':
        _, K, D, _, _, errors, *_ = cv2.calibrateCameraExtended(points, pixels, (width, height), None, None)
        return dict(values=[K[0, 0], K[1, 1], K[0, 2], K[1, 2], *D.ravel()], errors=errors.ravel()[:4])
    guess = np.array([[focal, 0, width / 2], [0, focal, height / 2], [0, 0, 1]])
    flags = cv2.CALIB_USE_INTRINSIC_GUESS + cv2.CALIB_RECOMPUTE_EXTRINSIC + cv2.CALIB_FIX_SKEW
    try: _, K, D, *_ = cv2.fisheye.calibrate(points, pixels, (width, height), guess, np.zeros(4), flags=flags)
    except cv2.error: return None
    return dict(values=[K[0, 0], K[1, 1], K[0, 2], K[1, 2], *D.ravel()], errors=[])
result = [fit(views) for views in given['sets']]`;

/** With the standard errors of fx, fy, cx and cy, where the tool states any. */
function withErrors(model, imageSize, { values, errors: [fx, fy, cx, cy] }) {
  return { ...cameraOf(model, imageSize, values), standardErrors: { fx, fy, cx, cy } };
}

/** OpenCV 5's camera from each set of views, or null where it throws. A fisheye's solver is given the focal length. */
export function openCvCameraOfEach(python, sets, { model, imageSize, focalPx }) {
  const fits = runPython(python, OPENCV_EACH, { sets, model, imageSize, focalPx });
  return fits.map((fit) => fit && withErrors(model, imageSize, fit));
}

/** In the stages of mrcal's own tool: a stereographic lens, then the model over that core, then the board's warp too. */
const MRCAL = `
import mrcal
def solve(views):
    (columns, rows), count = given['board']['size'], len(views)
    seen = np.ones((count, rows, columns, 3))
    seen[..., :2] = np.reshape([view['pixels'] for view in views], (count, rows, columns, 2))
    sizes, spacing = np.array([given['imageSize']], np.int32), float(given['board']['squareMm']) / 1000
    indices = np.array([[i, 0, -1] for i in range(count)], np.int32)
    core, extrinsics, frames = mrcal.seed_stereographic(sizes, float(given['focalPx']), indices[:, :2].copy(), seen, spacing)
    problem = dict(intrinsics=core, extrinsics_rt_fromref=extrinsics, frames_rt_toref=frames, points=None, observations_board=seen,
        indices_frame_camintrinsics_camextrinsics=indices, observations_point=None, indices_point_camintrinsics_camextrinsics=None,
        lensmodel='LENSMODEL_STEREOGRAPHIC', imagersizes=sizes, calibration_object_spacing=spacing, calobject_warp=np.zeros(2),
        do_optimize_frames=True, do_optimize_extrinsics=True, do_optimize_intrinsics_distortions=False, do_optimize_calobject_warp=False,
        do_apply_regularization=False, do_apply_outlier_rejection=False)
    for free in (False, True): mrcal.optimize(**problem, do_optimize_intrinsics_core=free)
    shape = np.zeros((1, mrcal.lensmodel_num_params(given['lensmodel']) - 4))
    problem.update(lensmodel=given['lensmodel'], intrinsics=np.hstack([core, shape]), do_optimize_intrinsics_distortions=True,
        do_optimize_intrinsics_core='SPLINED' not in given['lensmodel'], do_apply_regularization=True)
    mrcal.optimize(**problem)
    problem.update(do_optimize_calobject_warp=True, do_apply_outlier_rejection=True)
    mrcal.optimize(**problem)
    return problem
`;

/** The covariance that mrcal's projection uncertainty starts from: the residuals' variance times (JᵀJ)⁻¹. */
const MRCAL_WITH_ERRORS = `${MRCAL}
def fit(views):
    problem = solve(views)
    state, residuals, _, factorization = mrcal.optimizer_callback(**problem)
    units = np.eye(4, len(state))
    mrcal.unpack_state(units, **problem)
    noise = np.std(mrcal.residuals_chessboard(problem, residuals=residuals))
    variances = np.sum(units * factorization.solve_xt_JtJ_bt(units), axis=1)
    return dict(values=problem['intrinsics'][0], errors=noise * np.sqrt(variances))
result = [fit(views) for views in given['sets']]`;

/** mrcal's camera of OpenCV's five coefficients, from each set of views. */
export function mrcalPinholeOfEach(python, sets, { board, imageSize, focalPx }) {
  const fits = runPython(python, MRCAL_WITH_ERRORS, {
    sets,
    board,
    imageSize,
    focalPx,
    lensmodel: 'LENSMODEL_OPENCV5',
  });
  return fits.map((fit) => withErrors('pinhole', imageSize, fit));
}

/** mrcal needs a first guess of the focal length, and the width of the field. */
export function mrcalSpline(python, { views, imageSize }, board, { focalPx, ...layout }) {
  const { order, knotsX, knotsY, fovXDeg } = layout;
  const lensmodel = `LENSMODEL_SPLINED_STEREOGRAPHIC_order=${order}_Nx=${knotsX}_Ny=${knotsY}_fov_x_deg=${fovXDeg}`;
  const values = runPython(python, `${MRCAL}result = solve(given['views'])['intrinsics'][0]`, {
    views,
    imageSize,
    board,
    focalPx,
    lensmodel,
  });
  const parameters = namedValues(splinedModel(layout), values.toSpliced(4, 0, order, knotsX, knotsY, fovXDeg));
  return { model: 'splined', imageSize, parameters };
}
