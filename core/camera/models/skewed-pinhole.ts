import { pinhole } from './pinhole.ts';
import { withSkew } from './with-skew.ts';

/**
 * The pinhole with a skew. Few other tools can hold it, and hardly any sensor needs it, so a board calibration never
 * chooses it unasked.
 * Source: the camera matrix of Ma, Košecká and Sastry (docs/sources.md), with the pinhole's distortion.
 */
export const skewedPinhole = withSkew(pinhole, 'skewed-pinhole', 'Pinhole with skew');
