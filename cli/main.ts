import { Command, CommanderError } from 'commander';
import { messageOf } from '../core/base/errors.ts';
import { explain } from '../electron/failures.ts';
import { tuneEngine } from './terminal/engine.ts';
import { catchInterrupts, heedInterrupts } from './terminal/interrupt.ts';
import { EXIT, reportFailure, UsageError } from './terminal/output.ts';
import { settleSpecFlag } from './terminal/spec-flags.ts';
import { settleTargetFlags } from './terminal/target-flags.ts';
import manifest from '../package.json' with { type: 'json' };

const COMMANDS = new Map<string, () => Promise<(program: Command) => void>>([
  ['serve', async () => (await import('./commands/serve.ts')).addServe],
  ['target', async () => (await import('./commands/target.ts')).addTarget],
  ['detect', async () => (await import('./commands/detect.ts')).addDetect],
  ['calibrate', async () => (await import('./commands/calibrate.ts')).addCalibrate],
  ['rig', async () => (await import('./commands/rig.ts')).addRig],
  ['verify', async () => (await import('./commands/verify.ts')).addVerify],
  ['diff', async () => (await import('./commands/diff.ts')).addDiff],
  ['history', async () => (await import('./commands/history.ts')).addHistory],
  ['align', async () => (await import('./commands/align.ts')).addAlign],
  ['mount', async () => (await import('./commands/mount.ts')).addMount],
  ['measure', async () => (await import('./commands/measure.ts')).addMeasure],
  ['selfcal', async () => (await import('./commands/selfcal.ts')).addSelfcal],
  ['parallax', async () => (await import('./commands/parallax.ts')).addParallax],
  ['reconstruct', async () => (await import('./commands/reconstruct.ts')).addReconstruct],
  ['rectify', async () => (await import('./commands/rectify.ts')).addRectify],
  ['project', async () => (await import('./commands/project.ts')).addProject],
  ['unproject', async () => (await import('./commands/project.ts')).addUnproject],
  ['convert', async () => (await import('./commands/convert.ts')).addConvert],
  ['report', async () => (await import('./commands/report.ts')).addReport],
  ['spec', async () => (await import('./commands/spec.ts')).addSpec],
  ['batch', async () => (await import('./commands/batch.ts')).addBatch],
  ['session', async () => (await import('./commands/session.ts')).addSession],
]);

tuneEngine();

const program = new Command('boresight')
  .description(manifest.description)
  .version(manifest.version)
  .showHelpAfterError('Add --help to see the usage.')
  .hook('preAction', (_, command) => settleTargetFlags(command))
  .hook('preAction', (_, command) => settleSpecFlag(command))
  .exitOverride();
// Only the help needs every command.
const named = COMMANDS.get(process.argv[2]);
for (const add of await Promise.all(named ? [named()] : [...COMMANDS.values()].map((load) => load()))) add(program);

// A reader such as `head` may close the pipe early; that is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? EXIT.result : EXIT.noResult),
);

catchInterrupts();
try {
  await program.parseAsync();
} catch (thrown) {
  // Ctrl+C also reaches the programs that a command has started, and their failure may be heard of first.
  await heedInterrupts();
  const alreadyShown = thrown instanceof CommanderError;
  const isUsage = alreadyShown || thrown instanceof UsageError;
  if (!alreadyShown || thrown.exitCode !== 0) {
    process.exitCode = isUsage ? EXIT.usage : EXIT.noResult;
    reportFailure(isUsage ? messageOf(thrown) : explain(thrown), { alreadyShown });
  }
}
