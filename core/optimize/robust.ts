// The Cauchy loss. A scale of Infinity gives plain least squares.

export function robustCost(errorSquared: number, scale: number): number {
  return scale === Infinity ? errorSquared : scale * scale * Math.log1p(errorSquared / (scale * scale));
}

/** The factor on a residual and its Jacobian row. */
export function robustGain(errorSquared: number, scale: number): number {
  return scale === Infinity ? 1 : 1 / Math.sqrt(1 + errorSquared / (scale * scale));
}
