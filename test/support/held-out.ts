import { sum } from '../../core/base/math/statistics.ts';
import { Lens } from '../../core/camera/models/camera.ts';
import { refineRig } from '../../core/estimate/bench/rig-problem.ts';
import { rigOfOne } from '../../core/estimate/intrinsics/board-problem.ts';
import { solveCamera } from '../../core/estimate/intrinsics/calibrate.ts';
import { totalPoints } from '../../core/estimate/intrinsics/fit.ts';
import { solvePnP } from '../../core/estimate/intrinsics/pnp.ts';

/**
 * The held-out RMS by true refits: each view is predicted by a whole new solve of the others, its pose free. It counts the
 * points that the solve of all views kept. That solve may have the board the other way up, so both ways are tried.
 */
export function refittedHeldOutPx(views, imageSize, options = {}) {
  const { fit: whole } = solveCamera(views, imageSize, options);
  const costs = whole.views.map((view) => {
    const others = views.filter(({ name }) => name !== view.name);
    const { fit } = solveCamera(others, imageSize, { ...options, model: whole.model.name });
    const { cameraFromTarget } = solvePnP(new Lens(fit.model, fit.parameters), view, 3, false);
    const ways = [1, -1].map((sign) => ({
      ...view,
      onBoard: { ...view.onBoard, turn: view.onBoard.turn.map((each) => sign * each) },
    }));
    const costOf = (way) => refineRig(rigOfOne({ ...fit, cameraFromTarget }, [way]), { posesOnly: true }).cost;
    return Math.min(...ways.map(costOf));
  });
  return Math.sqrt(sum(costs) / totalPoints(whole.views));
}
