/** An SVG path. Each arrow is x, y, dx, dy. */
export function arrowsPath(arrows: readonly (readonly number[])[], gain: number, headLength: number): string {
  return arrows
    .map(([x, y, dx, dy]) => {
      const head = Math.min(0.5 * gain, headLength / (Math.hypot(dx, dy) + 1e-12));
      const [backX, backY] = [-head * dx, -head * dy];
      const barb = (side: number): string =>
        `M${x + gain * dx} ${y + gain * dy}l${backX + side * backY} ${backY - side * backX}`;
      return `M${x} ${y}l${gain * dx} ${gain * dy}${barb(0.45)}${barb(-0.45)}`;
    })
    .join('');
}
