import { InvalidArgumentError, type Command } from 'commander';
import { InputError } from '../../core/base/errors.ts';
import { formatMm } from '../../core/base/text.ts';
import { formatSheet, SHEET_FORMATS } from '../../core/io/files/sheet-file.ts';
import { fileStemOf, flagsOf, PAPERS, planPrint, type Paper, type PrintPlan } from '../../core/targets/print-plan.ts';
import { kindOf } from '../../core/targets/registry.ts';
import { USUAL_BOARD } from '../../core/targets/target.ts';
import { OutputFile, pathFor } from '../outputs/output-file.ts';
import { TARGET_SHEET } from '../outputs/output-kinds.ts';
import { withJson } from '../terminal/flags.ts';
import { report, UsageError, type OutputFlags } from '../terminal/output.ts';
import { targetOf, withTarget, type TargetFlags } from '../terminal/target-flags.ts';

interface Flags extends TargetFlags, OutputFlags {
  paper?: Paper;
  legacy?: boolean;
  output?: string;
}

function paper(text: string): Paper {
  const name = PAPERS.find((each) => each.toLowerCase() === text.trim().toLowerCase());
  if (!name) throw new InvalidArgumentError(`Give one of ${PAPERS.join(', ')}.`);
  return name;
}

function planOf(flags: Flags): PrintPlan {
  const target = targetOf(flags) ?? USUAL_BOARD;
  if (flags.legacy && !kindOf(target).hasLegacyLayout) throw new UsageError('--legacy is for ChArUco.');
  if (flags.squareHeight) throw new UsageError('Only true squares are printed. Give --square one side.');
  try {
    const layout = flags.legacy ? 'legacy' : 'current';
    return planPrint({ target, squareMm: flags.square ?? null, paper: flags.paper ?? null, layout });
  } catch (thrown) {
    throw thrown instanceof InputError ? new UsageError(thrown.message) : thrown;
  }
}

async function printTarget(flags: Flags): Promise<void> {
  const plan = planOf(flags);
  const output = pathFor(flags.output ?? '.', `${fileStemOf(plan)}.pdf`);
  const format = SHEET_FORMATS.find((extension) => output.toLowerCase().endsWith(`.${extension}`));
  if (!format) throw new UsageError(`${output}: End the name with .pdf or .svg, which chooses the format.`);
  const file = await OutputFile.at(output, TARGET_SHEET);
  const sheet = await (await import('../../core/targets/sheet.ts')).drawSheet(plan);
  await file.save(await formatSheet(sheet, format));
  const [pattern, page] = [plan.patternMm, plan.pageMm].map((sizeMm) => `${sizeMm.map(formatMm).join(' × ')} mm`);
  report(flags, { ...plan, flags: flagsOf(plan), file: output }, () => [
    sheet.title,
    `The pattern is ${pattern}, on ${plan.paper === 'fit' ? 'a page' : `${plan.paper} paper`} of ${page}.`,
    'Print it at actual size, check its ruler, and mount it flat.',
    `Find it with: ${flagsOf(plan)}`,
    `Saved ${output}`,
  ]);
}

export function addTarget(program: Command): void {
  const command = program.command('target').description('write a target to print, as PDF or SVG at true scale');
  withTarget(command, 'printed')
    .option('--paper <NAME>', `${PAPERS.join(', ')} (default: the smallest A size that holds it)`, paper)
    .option('--legacy', 'the ChArUco layout of OpenCV before 4.6, which differs for an even number of rows')
    .option('-o, --output <FILE>', 'a .pdf or an .svg (default: a PDF named after the target)');
  withJson(command).action(printTarget);
}
