// Photos of a board in a hyperbolic mirror, rendered by POV-Ray, which shares no code with Boresight.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

const vector = (values) => `<${values.join(', ')}>`;
const UNLIT = 'finish { emission 1 diffuse 0 ambient 0 }';

/** POV-Ray's axes are set to be the lens's: x to the right, y down, z ahead. */
function sceneOf({ lens, mirror: { a, b, rimRadius }, pose: { tiltDeg, offsetMm }, board }, lensFromBoard) {
  const [[width, height], { fx, cx, cy }] = [lens.imageSize, lens.parameters];
  const [[columns, rows], side] = [board.size, board.squareMm];
  const { rotation, translation } = lensFromBoard;
  const axes = [0, 1, 2].flatMap((k) => rotation.map((row) => row[k]));
  return `#version 3.7;
    global_settings { assumed_gamma 1 }
    background { rgb 0.02 }
    camera { location 0 right <${width}, 0, 0> up <0, ${-height}, 0>
      direction ${vector([(width - 1) / 2 - cx, (height - 1) / 2 - cy, fx])} }
    sphere { 0, 5000 hollow no_image pigment { rgb 0.45 } ${UNLIT} }
    quadric { ${vector([1 / b ** 2, 1 / b ** 2, -1 / a ** 2])}, 0, <0, 0, ${-2 / a}>, 0
      clipped_by { cylinder { <0, 0, -1>, <0, 0, 100>, ${rimRadius} } }
      pigment { rgb 0 } finish { reflection 1 diffuse 0 ambient 0 }
      rotate ${vector([...tiltDeg, 0])}
      translate ${vector([offsetMm[0], offsetMm[1], a + Math.hypot(a, b) + offsetMm[2]])} }
    union {
      polygon { 4, <-1, -1>, <${columns}, -1>, <${columns}, ${rows}>, <-1, ${rows}>
        pigment { checker rgb 0.05, rgb 0.9 translate z / 2 } ${UNLIT} }
      difference { box { <-1.7, -1.7, -1e-3>, <${columns + 0.7}, ${rows + 0.7}, 1e-3> } box { -1, <${columns}, ${rows}, 1> }
        pigment { rgb 0.9 } ${UNLIT} }
      scale ${side} matrix ${vector([...axes, ...translation])} no_image }`;
}

/** Writes a PNG into the folder for each of the board's poses. */
export function renderWithPovRay(folder, bench, poses) {
  const [width, height] = bench.lens.imageSize;
  poses.forEach((pose, i) => {
    writeFileSync(join(folder, 'scene.pov'), sceneOf(bench, pose));
    const options = [`+W${width}`, `+H${height}`, '+A0.05', '+AM2', '+R2', '-J', '-D', 'File_Gamma=1'];
    execFileSync('povray', ['+Iscene.pov', `+Oview-${i}.png`, ...options], { cwd: folder, stdio: 'pipe' });
  });
}
