// OCamCalib's calib_results.txt. It counts rows before columns and looks along −z, so its ray (x, y, z) is our (y, x, −z).
import { Matrix, solve } from 'ml-matrix';
import { InputError } from '../../base/errors.ts';
import { normalize, type Vec2, type Vec3 } from '../../base/geometry/vector.ts';
import type { ImageSize } from '../../base/image/image.ts';
import { evaluate } from '../../base/math/polynomial.ts';
import { twoDigits } from '../../base/text.ts';
import { cameraOf, lensOf, type Camera } from '../../camera/models/camera.ts';
import { dataLines, numbersOnLine } from '../files/text-file.ts';
import { checkLength, type CameraFormat, type CameraSet, type SetCamera } from './format.ts';
import { fieldOf, nearestTo, pixelGrid } from './refit.ts';

const INVERSE_TOLERANCE_PX = 1e-3;
/** Beyond this, the powers of the angle cancel each other's digits. */
const MAX_INVERSE_TERMS = 20;
const INVERSE_SAMPLES = 300;

/** For a polynomial that has other terms than our model's. Only the disc that the picture holds whole is fitted. */
function approximated(direct: number[], [cx, cy]: Vec2, [c, d, e]: number[], imageSize: ImageSize): CameraSet {
  const samples = pixelGrid(imageSize).flatMap((pixel) => {
    const [u, v] = [pixel[0] - cx, pixel[1] - cy];
    const [x, y] = [(c * u - e * v) / (c - d * e), (v - d * u) / (c - d * e)];
    const ray: Vec3 = normalize([x, y, -evaluate(direct, Math.hypot(x, y))]);
    return Math.hypot(u, v) <= Math.min(...imageSize) / 2 ? { pixel, ray } : [];
  });
  const fit = nearestTo(samples, [cx, cy], imageSize, [{ model: 'ocamcalib' }, { model: 'kannala-brandt' }]);
  if (!fit || fit.maxErrorPx > 1)
    throw new InputError(
      `Its polynomial of degree ${direct.length - 1} has no counterpart here, and none comes within a pixel of it.`,
    );
  const warning = `Its polynomial has terms that no model here has, so it was refitted, to within ${twoDigits(fit.maxErrorPx)} px.`;
  return { cameras: [fit.camera], warnings: [warning] };
}

function read(text: string): CameraSet {
  const lines = dataLines(text).map(({ line, cells }) => numbersOnLine(line, cells));
  if (lines.length !== 5) throw new InputError(`It has ${lines.length} lines of numbers, where OCamCalib writes 5.`);
  const [[count, ...direct], , center, affine, size] = lines;
  checkLength(direct, count, 'The direct polynomial');
  [center, affine, size].forEach((values, i) =>
    checkLength(values, [2, 3, 2][i], ['The centre', 'The affine line', 'The image size'][i]),
  );
  return cameraFromPolynomial(direct, [center[1], center[0]], affine, [size[1], size[0]]);
}

/** The direct polynomial ascends, and the affine terms are OCamCalib's c, d and e. */
export function cameraFromPolynomial(
  direct: number[],
  [cx, cy]: Vec2,
  affine: number[],
  [width, height]: ImageSize,
): CameraSet {
  const [c, d, e] = affine;
  const [a0, a1 = 0, a2 = 0, a3 = 0, a4 = 0, ...higher] = direct;
  if (!(a0 < 0)) throw new InputError('The first coefficient of its direct polynomial must be negative.');
  if (!(c - d * e > 0 && width > 0 && height > 0))
    throw new InputError('Its affine terms or its image size are impossible.');
  if ([a1, ...higher].some((value) => value !== 0)) return approximated(direct, [cx, cy], affine, [width, height]);
  // The affine matrix [1 e; d c] is an upper triangle times a turn.
  const [focal, roll, gainY] = [-a0, Math.atan2(d, c), Math.hypot(c, d)];
  const gainX = (c - d * e) / gainY;
  const skew = (d + e * c) / gainY / gainX;
  const values = [focal * gainX, focal * gainY, cx, cy, -a2 * focal, -a3 * focal ** 2, -a4 * focal ** 3, skew];
  return {
    cameras: [
      roll === 0
        ? cameraOf('scaramuzza', [width, height], values)
        : cameraOf('ocamcalib', [width, height], [...values, roll]),
    ],
  };
}

/** The radius from the elevation, which OCamCalib projects by. It covers the field, with the fewest terms that will do. */
function inversePolynomial(camera: SetCamera, direct: number[]): number[] {
  const { cx, cy } = camera.parameters;
  const lens = lensOf(camera);
  const reachPx = Math.max(...fieldOf(camera).samples.map(({ pixel: [u, v] }) => Math.hypot(u - cx, v - cy)));
  const radii = Array.from(
    { length: INVERSE_SAMPLES },
    (_, i) => (1.02 * reachPx * (1 - Math.cos((Math.PI * i) / INVERSE_SAMPLES))) / 2,
  ).filter((radius) => lens.unproject([cx + 1.01 * radius, cy]));
  const elevations = radii.map((radius) => Math.atan2(evaluate(direct, radius), radius));
  let best = { terms: [0], errorPx: Infinity };
  for (let count = 4; count <= MAX_INVERSE_TERMS && best.errorPx > INVERSE_TOLERANCE_PX; count++) {
    const powers = new Matrix(elevations.map((angle) => Array.from({ length: count }, (_, power) => angle ** power)));
    const terms = solve(powers, Matrix.columnVector(radii), true).to1DArray();
    const errorPx = Math.max(...radii.map((radius, i) => Math.abs(evaluate(terms, elevations[i]) - radius)));
    if (errorPx < best.errorPx) best = { terms, errorPx };
  }
  return best.terms;
}

function formatCamera(camera: Camera): string {
  const { fx, fy, cx, cy, a2, a3, a4, skew, roll = 0 } = camera.parameters;
  const [cosine, sine] = [Math.cos(roll), Math.sin(roll)];
  const focal = fx * (cosine + skew * sine);
  const direct = [-focal, 0, -a2 / focal, -a3 / focal ** 2, -a4 / focal ** 3];
  const inverse = inversePolynomial(camera, direct);
  // The C reader skips exactly one comment line before each line of numbers.
  const sections: [string, number[]][] = [
    ['Direct polynomial: the count, then the coefficients from the constant up', [direct.length, ...direct]],
    ['Inverse polynomial, likewise', [inverse.length, ...inverse]],
    ['Centre: row and column, from 0', [cy, cx]],
    ['Affine terms c, d, e', [fy * cosine, fy * sine, fx * (skew * cosine - sine)].map((value) => value / focal)],
    ['Height and width', camera.imageSize.toReversed()],
  ];
  return sections.map(([comment, values]) => `#${comment}\n\n${values.join(' ')}\n\n`).join('');
}

export const ocamcalib: CameraFormat<'ocamcalib'> = {
  name: 'ocamcalib',
  label: 'OCamCalib',
  extension: 'txt',
  forms: [{ model: 'scaramuzza' }, { model: 'ocamcalib' }],
  holdsPoses: () => false,
  recognises: (text) =>
    /^[ \t]*\d+[ \t]+[-+]?\d[\d.,e+-]*[ \t]+[-+]?\d/i.test(dataLines(text).at(0)?.cells.join(' ') ?? ''),
  read,
  write: ({ cameras }) => cameras.map(formatCamera),
};
