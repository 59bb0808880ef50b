import { runPython } from './python.ts';

const SOLVE = `
import time
cv2.setNumThreads(1)
size = tuple(given['size'])
points = [np.reshape(view['targetPoints'], (1, -1, 3)).astype(float) for view in given['views']]
pixels = [np.reshape(view['pixels'], (1, -1, 2)).astype(float) for view in given['views']]
single = lambda arrays: [array.astype(np.float32) for array in arrays]
until = (cv2.TERM_CRITERIA_COUNT + cv2.TERM_CRITERIA_EPS, 200, 1e-8)
# Its first call loads libraries, which is no part of solving.
cv2.solvePnP(points[0], pixels[0], np.eye(3), None)
used, start = range(len(points)), time.perf_counter()
try:
    if given['model'] == 'mei':
        solved = cv2.omnidir.calibrate(points, pixels, size, None, None, None, cv2.omnidir.CALIB_FIX_SKEW, until)
        used = solved[-1].ravel()
    elif given['model'] == 'kannala-brandt':
        flags = cv2.fisheye.CALIB_RECOMPUTE_EXTRINSIC | cv2.fisheye.CALIB_FIX_SKEW
        solved = cv2.fisheye.calibrate(points, pixels, size, None, None, flags=flags, criteria=until)
    else:
        flags = cv2.CALIB_RATIONAL_MODEL if given['model'] == 'rational' else 0
        solved = cv2.calibrateCamera(single(points), single(pixels), size, None, None, flags=flags)
    result = {'rms': solved[0], 'used': [int(i) for i in used], 'ms': 1000 * (time.perf_counter() - start)}
    if not np.isfinite(solved[0]): result = None
except cv2.error:
    result = None`;

/** OpenCV's fit of the same model: its RMS, the views that it kept and its time. Null where it fails. */
export function solveWithOpenCv(python, model, views, size) {
  return runPython(python, SOLVE, { model, views, size });
}
