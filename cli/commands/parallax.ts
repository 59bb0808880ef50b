import type { Command } from 'commander';
import { InputError } from '../../core/base/errors.ts';
import { describeParallax } from '../../core/estimate/structure/parallax-words.ts';
import { loadCamera } from '../inputs/camera.ts';
import { withSceneInput, type InputFlags } from '../terminal/flags.ts';
import { solving } from '../terminal/interrupt.ts';
import { bullets, report } from '../terminal/output.ts';

interface Flags extends InputFlags {
  camera: string;
  all?: boolean;
}

async function run(inputs: string[], flags: Flags): Promise<void> {
  const camera = await loadCamera(flags.camera, { imageSize: flags.imageSize });
  const [{ loadTracks }, { detectParallax }] = await Promise.all([
    import('../inputs/tracks.ts'),
    import('../../core/workflows/structure.ts'),
  ]);
  const loaded = await loadTracks(inputs, flags, { camera, neighborsOnly: !flags.all });
  const { warnings, label } = loaded;
  const pairs = await solving(label, () => detectParallax(loaded, camera, { all: flags.all }));
  if (pairs.length === 0)
    throw new InputError(`${label}: Parallax is between two views, and there are fewer. Give at least two.`);
  report(flags, { pairs, warnings }, () => [
    ...pairs.map((pair) => `${pair.views.join(' and ')}: ${describeParallax(pair)}`),
    ...bullets('Warning', warnings),
  ]);
}

export function addParallax(program: Command): void {
  withSceneInput(
    program.command('parallax').description('tell whether the camera only turned between one view and the next'),
  )
    .requiredOption('--camera <FILE>', 'the camera file')
    .option('--all', 'every two views that overlap, not only neighbours')
    .action(run);
}
