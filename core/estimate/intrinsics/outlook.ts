// The field over which models are compared, as the first good fit sees it.
import { RADIANS_PER_DEGREE, type Vec3 } from '../../base/geometry/vector.ts';
import type { ImageSize } from '../../base/image/image.ts';
import { Lens } from '../../camera/models/camera.ts';
import { eucm } from '../../camera/models/eucm.ts';
import { looksLikeMirror } from '../../camera/rectify/framing.ts';
import { fieldCells, fieldOfCamera, type FieldHints, type UsableField } from '../field/field.ts';
import { FieldCoverage } from '../field/coverage.ts';
import { startsFor } from './convert.ts';
import type { Fit } from './fit.ts';
import { fieldCameraOf, observedAngleRad, observedAnglesDegOf } from './observed-rays.ts';

export type LensKind = 'ordinary' | 'fisheye' | 'mirror';

/** No ordinary lens sees further from its axis. */
const ORDINARY_LIMIT_DEG = 55;
/** Enough for a mean. */
const CELLS_ACROSS = 16;

export function lensKindOf(fit: Fit): LensKind {
  if (looksLikeMirror({ observedAnglesDeg: observedAnglesDegOf(fit) })) return 'mirror';
  return observedAngleRad(fit) > ORDINARY_LIMIT_DEG * RADIANS_PER_DEGREE ? 'fisheye' : 'ordinary';
}

export class Outlook {
  readonly kind: LensKind;
  private readonly fit: Fit;
  private readonly imageSize: ImageSize;
  private readonly hints: FieldHints;
  /** Made when first asked for, since a plain solve seldom needs them. */
  private readonly made: { coverage?: FieldCoverage; rays?: Vec3[] } = {};

  constructor(fit: Fit, imageSize: ImageSize, hints: FieldHints) {
    [this.fit, this.imageSize, this.hints] = [fit, imageSize, hints];
    this.kind = lensKindOf(fit);
  }

  get coverage(): FieldCoverage {
    return (this.made.coverage ??= new FieldCoverage(this.fieldWith(this.hints), this.fit.views, CELLS_ACROSS));
  }

  /** Roughly where the field looks. The hints play no part, so that photos and their points file give one fit. */
  get rays(): Vec3[] {
    if (this.made.rays) return this.made.rays;
    // This model is too stiff to run wild beyond the corners.
    const stiff = new Lens(eucm, startsFor(eucm, this.fit, [])[0].parameters);
    return (this.made.rays = fieldCells(this.fieldWith({}), CELLS_ACROSS)
      .map((pixel) => stiff.unproject(pixel))
      .filter((ray) => ray !== null));
  }

  private fieldWith(hints: FieldHints): UsableField {
    return fieldOfCamera(fieldCameraOf(this.fit, this.imageSize), hints);
  }
}
