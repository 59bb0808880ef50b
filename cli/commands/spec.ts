import { existsSync, statSync } from 'node:fs';
import { Argument, type Command } from 'commander';
import { JOBS, type Job } from '../../core/assess/conformity/jobs.ts';
import { OutputFile, pathFor } from '../outputs/output-file.ts';
import { SPEC_FILE } from '../outputs/output-kinds.ts';
import { withJson } from '../terminal/flags.ts';
import { report, UsageError, type OutputFlags } from '../terminal/output.ts';

const USUAL_NAME = 'spec.json';

async function run(job: Job, flags: OutputFlags & { output: string }): Promise<void> {
  const path = pathFor(flags.output, USUAL_NAME);
  // Unlike other outputs, a spec is written by hand, and could not be made again.
  if (existsSync(path) && statSync(path).size > 0)
    throw new UsageError(`${path} exists, and would be overwritten. Give the output another name.`);
  const [{ STANDARD_SPECS }, { formatSpecFile }] = await Promise.all([
    import('../../core/assess/conformity/standard-specs.ts'),
    import('../../core/io/spec/spec-file.ts'),
  ]);
  await (await OutputFile.at(path, SPEC_FILE)).save(formatSpecFile(STANDARD_SPECS[job]));
  report(flags, { file: path }, () => [`Saved ${path}. Give it a name and limits of your own.`]);
}

export function addSpec(program: Command): void {
  withJson(program.command('spec').description('save a job’s standard spec, to start your own from'))
    .addArgument(new Argument('<JOB>', 'what the units are').choices(JOBS))
    .option('-o, --output <FILE>', 'the file to write', USUAL_NAME)
    .action(run);
}
