import { setFlagsFromString } from 'node:v8';
import { Command, CommanderError } from 'commander';
import { messageOf } from '../core/base/errors.ts';
import { explain } from '../electron/failures.ts';
import { addAlign } from './commands/align.ts';
import { addBatch } from './commands/batch.ts';
import { addCalibrate } from './commands/calibrate.ts';
import { addConvert } from './commands/convert.ts';
import { addDetect } from './commands/detect.ts';
import { addDiff } from './commands/diff.ts';
import { addHistory } from './commands/history.ts';
import { addMeasure } from './commands/measure.ts';
import { addMount } from './commands/mount.ts';
import { addParallax } from './commands/parallax.ts';
import { addProject, addUnproject } from './commands/project.ts';
import { addReconstruct } from './commands/reconstruct.ts';
import { addRectify } from './commands/rectify.ts';
import { addReport } from './commands/report.ts';
import { addRig } from './commands/rig.ts';
import { addSelfcal } from './commands/selfcal.ts';
import { addServe } from './commands/serve.ts';
import { addSession } from './commands/session.ts';
import { addSpec } from './commands/spec.ts';
import { addTarget } from './commands/target.ts';
import { addVerify } from './commands/verify.ts';
import { catchInterrupts, heedInterrupts } from './terminal/interrupt.ts';
import { EXIT, reportFailure, UsageError } from './terminal/output.ts';
import { settleSpecFlag } from './terminal/spec-flags.ts';
import { settleTargetFlags } from './terminal/target-flags.ts';
import manifest from '../package.json' with { type: 'json' };

// A command is over before V8 would have left its interpreter, so it starts from compiled code instead.
setFlagsFromString('--always-sparkplug');
// Nor does it repay optimising code that is only warm, so code must run ten times as long as usual to earn that.
// V8 complains of a flag that it does not know, and has these from version 12.
if (Number.parseInt(process.versions.v8) >= 12) {
  setFlagsFromString('--invocation-count-for-maglev=4000 --invocation-count-for-maglev-osr=1000');
  setFlagsFromString('--invocation-count-for-turbofan=30000 --invocation-count-for-osr=5000');
}

const program = new Command('boresight')
  .description(manifest.description)
  .version(manifest.version)
  .showHelpAfterError('Add --help to see the usage.')
  .hook('preAction', (_, command) => settleTargetFlags(command))
  .hook('preAction', (_, command) => settleSpecFlag(command))
  .exitOverride();
const COMMANDS = [
  addServe,
  addTarget,
  addDetect,
  addCalibrate,
  addRig,
  addVerify,
  addDiff,
  addHistory,
  addAlign,
  addMount,
  addMeasure,
  addSelfcal,
  addParallax,
  addReconstruct,
  addRectify,
  addProject,
  addUnproject,
  addConvert,
  addReport,
  addSpec,
  addBatch,
  addSession,
];
for (const add of COMMANDS) add(program);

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
