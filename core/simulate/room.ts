// A plain room round the camera. Its straight edges let the eye judge a rectified picture, and the door beside
// the window tells left from right. Nothing in it is chequered.

/** In metres, in the upright frame: y is down. */
const HALF_WIDTH = 2.4;
const HALF_DEPTH = 3;
const FLOOR_Y = 1.2;
const CEILING_Y = -1.5;

function onLine(position: number, spacing: number, width: number): boolean {
  return Math.abs(position / spacing - Math.round(position / spacing)) * spacing < width / 2;
}

/** `along` runs to the right as one faces the wall. */
function wall(along: number, y: number, paint: number, hasDoor: boolean): number {
  if (y > FLOOR_Y - 0.12) return 0.2;
  if (hasDoor && along > 0.3 && along < 1.3 && y > -0.9)
    return Math.abs(along - 1.15) < 0.06 && Math.abs(y - 0.15) < 0.025 ? 0.7 : 0.27;
  const windowX = Math.abs(along + (hasDoor ? 1.1 : 0));
  if (windowX < 0.9 && Math.abs(y + 0.45) < 0.55) {
    return windowX > 0.84 || Math.abs(y + 0.45) > 0.49 || Math.abs(windowX - 0.28) < 0.02 ? 0.24 : 0.72;
  }
  return y > 0.35 ? paint - 0.07 : paint;
}

/** The brightness, 0 to 1, seen along a direction of the upright frame. */
export function roomBrightness(x: number, y: number, z: number): number {
  const toSide = HALF_WIDTH / Math.abs(x),
    toEnd = HALF_DEPTH / Math.abs(z);
  const toLevel = y > 0 ? FLOOR_Y / y : -CEILING_Y / Math.abs(y);
  if (toLevel < toSide && toLevel < toEnd) {
    if (y > 0) return onLine(x * toLevel + 0.3, 0.6, 0.03) || onLine(z * toLevel + 0.3, 0.6, 0.03) ? 0.24 : 0.33;
    return Math.abs(Math.abs(x * toLevel) - 1) < 0.12 && Math.abs(z * toLevel) < 1.8 ? 0.85 : 0.55;
  }
  if (toSide < toEnd) return wall(-Math.sign(x) * z * toSide, y * toSide, 0.43, false);
  return wall(Math.sign(z) * x * toEnd, y * toEnd, 0.49, true);
}
