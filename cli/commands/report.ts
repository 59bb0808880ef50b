import type { Command } from 'commander';
import { namingAsync } from '../../core/base/errors.ts';
import type { CertificateSource } from '../inputs/certificate.ts';
import { applyCheck, conformityLines } from '../outputs/conformity-summary.ts';
import { OutputFile, pathFor } from '../outputs/output-file.ts';
import { CERTIFICATE } from '../outputs/output-kinds.ts';
import { imageSize, integerFrom } from '../terminal/flag-values.ts';
import { modelOption, withDataDir, withJson, withThreads } from '../terminal/flags.ts';
import { report, UsageError } from '../terminal/output.ts';
import { withSpec } from '../terminal/spec-flags.ts';
import { withTarget } from '../terminal/target-flags.ts';

interface Flags extends CertificateSource {
  output: string;
  name?: string;
  serial?: string;
  operator?: string;
  lab?: string;
  notes?: string;
  number?: string;
}

const USUAL_NAME = 'certificate.pdf';

async function run(inputs: string[], flags: Flags): Promise<void> {
  const { name, serial, operator, session, before, after } = flags;
  const output = pathFor(flags.output, USUAL_NAME);
  const format = /\.pdf$/i.test(output) ? 'pdf' : /\.html?$/i.test(output) ? 'html' : null;
  if (!format) throw new UsageError(`${output}: End the name with .pdf or .html, which chooses the format.`);
  if (inputs.length > 0 ? session !== undefined : (session ?? before ?? after) === undefined)
    throw new UsageError(
      'Give one thing to certify: photos, a points file, a camera file, a session file, or --session ID.',
    );
  const file = await OutputFile.at(output, CERTIFICATE, inputs);
  const [{ gatherFacts }, { issueCertificate, printCertificate }, { conformityOf }] = await Promise.all([
    import('../inputs/certificate.ts'),
    import('../../electron/workers/export-tasks.ts'),
    import('../../core/io/certificate/facts.ts'),
  ]);
  const found = await gatherFacts(inputs, flags);
  const facts = {
    ...found,
    camera: name ?? found.camera,
    serial: serial ?? found.serial,
    operator: operator ?? found.operator,
    labName: flags.lab ?? found.labName,
    notes: flags.notes ?? found.notes,
    number: flags.number ?? found.number,
  };
  const certificate = await namingAsync(inputs.at(0) ?? `Session ${session}`, () => issueCertificate(facts));
  await file.save(await printCertificate(certificate, format));
  const conformity = conformityOf(facts);
  report(flags, { file: output, format, number: certificate.number, conformity }, () => [
    `Saved ${output}`,
    ...conformityLines(conformity),
  ]);
  applyCheck(flags, conformity.verdict);
}

export function addReport(program: Command): void {
  const command = program.command('report').description('write a calibration certificate, as PDF or HTML');
  withSpec(withDataDir(withJson(withThreads(withTarget(command, 'sought')))))
    .argument('[input...]', 'a session file, a camera or rig file, or views to calibrate and check')
    .option('-o, --output <FILE>', 'a .pdf or an .html', USUAL_NAME)
    .option('--session <ID>', 'one of the app’s sessions', integerFrom(1, Number.MAX_SAFE_INTEGER))
    .option('--before <FILE>', 'the output of "align --json" before an adjustment')
    .option('--after <FILE>', 'and after it')
    .option('--name <TEXT>', 'the camera’s make and lens')
    .option('--serial <TEXT>', 'its serial number')
    .option('--operator <TEXT>', 'who did the work')
    .option('--lab <TEXT>', 'the lab’s name')
    .option('--notes <TEXT>', 'printed above the signature')
    .option('--number <TEXT>', 'the lab’s own number for the certificate (default: made from its contents)')
    .option('--lens <FILE>', 'with a mirror spec: a camera file of the bare lens')
    .option('--image-size <WxH>', 'size of the pictures that a points file came from', imageSize)
    .addOption(modelOption())
    .action(run);
}
