import { Option, type Command } from 'commander';
import type { TypedLens } from '../../core/camera/typed-camera.ts';
import type { CalibratedCamera } from '../../core/camera/calibrated-camera.ts';
import { counted } from '../../core/base/text.ts';
import { METHODS, type Method } from '../../core/estimate/structure/methods.ts';
import { scaledBy, type Reconstruction } from '../../core/estimate/structure/result.ts';
import { loadCamera } from '../inputs/camera.ts';
import { ColmapFolder } from '../outputs/colmap-folder.ts';
import { OutputFile } from '../outputs/output-file.ts';
import { POINT_CLOUD } from '../outputs/output-kinds.ts';
import { positiveNumber } from '../terminal/flag-values.ts';
import { withSceneInput, type InputFlags } from '../terminal/flags.ts';
import { solving } from '../terminal/interrupt.ts';
import { bullets, report, UsageError } from '../terminal/output.ts';

interface Flags extends InputFlags {
  camera?: string;
  focal?: number;
  fov?: number;
  method: Method;
  refine: boolean;
  baseline?: number;
  output?: string;
  colmap?: string;
}

function describe({ views, points, rmsBefore, rms, refined, method }: Reconstruction): string[] {
  const placed = views.flatMap(({ name, center, focal }) => (center ? { name, center, focal } : []));
  return [
    `Reconstructed ${counted(points.length, 'point')} from ${placed.length} of ${counted(views.length, 'view')}`,
    `RMS ${rmsBefore.toFixed(3)} px from the invariants${refined ? `, and ${rms.toFixed(3)} px after the bundle adjustment` : ''}`,
    ...placed.map(
      ({ name, center, focal }) =>
        `  ${name}: at ${center.map((value) => value.toFixed(3)).join(', ')}${method === 'zoom' ? `, focal length ${focal?.toFixed(1)} px` : ''}`,
    ),
  ];
}

async function givenCamera({ camera, focal, fov, imageSize }: Flags): Promise<CalibratedCamera | TypedLens> {
  if (camera) return loadCamera(camera, { imageSize });
  if (focal) return { focalPx: focal };
  if (fov) return { fovDeg: fov };
  throw new UsageError('Give the camera with --camera FILE, --focal PX or --fov DEG.');
}

async function run(inputs: string[], flags: Flags): Promise<void> {
  const { method, refine, colmap, baseline = 1 } = flags;
  const sources = [...(flags.camera ? [flags.camera] : []), ...inputs];
  const output = await OutputFile.named(flags.output, 'scene.ply', POINT_CLOUD, sources);
  const model = colmap ? await ColmapFolder.at(colmap) : undefined;
  const given = await givenCamera(flags);
  const known = 'model' in given ? given : undefined;
  const [{ loadTracks }, { structureFromMotion }, { typedCamera, TYPED_CAMERA_WARNING }] = await Promise.all([
    import('../inputs/tracks.ts'),
    import('../../core/workflows/structure.ts'),
    import('../../core/camera/typed-camera.ts'),
  ]);
  const loaded = await loadTracks(inputs, flags, { camera: known });
  const camera = 'model' in given ? given : typedCamera(loaded.tracks.imageSize, given);
  const warnings = [...loaded.warnings, ...(known ? [] : [TYPED_CAMERA_WARNING])];
  const result = scaledBy(
    await solving(loaded.label, () => structureFromMotion({ ...loaded, warnings }, camera, { method, refine })),
    baseline,
  );
  if (output) await output.save((await import('../../core/io/files/ply-file.ts')).formatPly(result));
  await model?.save(result);
  report(flags, { ...result, points: result.points.length }, () => [
    ...describe(result),
    ...bullets('Warning', result.warnings),
    ...[output?.path, colmap].flatMap((path) => (path ? `Saved ${path}` : [])),
  ]);
}

export function addReconstruct(program: Command): void {
  withSceneInput(program.command('reconstruct').description('find a scene’s points and the cameras in 3D'))
    .option('--camera <FILE>', 'the camera file')
    .addOption(
      new Option('--focal <PX>', 'with no camera file: the focal length')
        .argParser(positiveNumber)
        .conflicts(['camera', 'fov']),
    )
    .addOption(
      new Option('--fov <DEG>', 'or the field of view across the picture')
        .argParser(positiveNumber)
        .conflicts('camera'),
    )
    .addOption(new Option('--method <M>', 'which invariants to solve').choices(METHODS).default('centers'))
    .option('--no-refine', 'stop at the invariants’ solution, with no bundle adjustment')
    .option('--baseline <MM>', 'the distance from the first camera to the furthest (default: 1)', positiveNumber)
    .option('-o, --output <scene.ply>', 'save the points')
    .option('--colmap <DIR>', 'save COLMAP’s model')
    .action(run);
}
