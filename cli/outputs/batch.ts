// Takes the units of a batch, one at a time, to their files and one table.
import { createHash } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { spreadsOf, type BatchUnit } from '../../core/assess/conformity/batch.ts';
import { labelOf, oddIn, spreadRows, tallyOf, UNIT_LABELS } from '../../core/assess/conformity/describe-batch.ts';
import { fullReason } from '../../core/assess/conformity/describe.ts';
import { conformityOf } from '../../core/io/certificate/facts.ts';
import { formatBatchTable } from '../../core/io/spec/batch-table.ts';
import { explain } from '../../electron/failures.ts';
import { collectGarbage } from '../../electron/images/native-memory.ts';
import manifest from '../../package.json' with { type: 'json' };
import { loadCamera } from '../inputs/camera.ts';
import { bareLensOf, inputsOf, isWithin, listUnits, stampOf, type UnitSource } from '../inputs/batch-units.ts';
import { discardUnpackedZips } from '../inputs/photos.ts';
import { measureUnit, type UnitFlags } from '../inputs/unit.ts';
import { atPath } from '../terminal/files.ts';
import { heedInterrupts } from '../terminal/interrupt.ts';
import { columns, printable, report, UsageError } from '../terminal/output.ts';
import { cellSizeOf, targetOf } from '../terminal/target-flags.ts';
import { applyCheck } from './conformity-summary.ts';
import { OutputFile } from './output-file.ts';
import { BATCH_TABLE } from './output-kinds.ts';
import { filesOfUnit, UnitFolder } from './unit-folder.ts';

export interface BatchFlags extends UnitFlags {
  output: string;
  name?: string;
  operator?: string;
  lab?: string;
}

const TABLE_NAME = 'units.csv';

async function runUnit(source: UnitSource, flags: BatchFlags): Promise<BatchUnit & { resumed: boolean }> {
  const { name } = source;
  const settings = [
    flags.spec,
    flags.imageSize,
    flags.name,
    flags.operator,
    flags.lab,
    targetOf(flags),
    cellSizeOf(flags),
    flags.oneCamera,
  ];
  const folder = new UnitFolder(join(flags.output, name));
  try {
    const lens = bareLensOf(source) ?? flags.lens;
    const made = JSON.stringify([manifest.version, settings, stampOf(source.path), lens && stampOf(lens)]);
    const fingerprint = createHash('sha256').update(made).digest('hex');
    const earlier = folder.finished(fingerprint);
    if (earlier) return { ...earlier, resumed: true };
    folder.clear();
    // The batch shows its own progress.
    const measured = await measureUnit(inputsOf(source, flags.spec.job), { ...flags, lens, json: true });
    const facts = { ...measured, serial: name, camera: flags.name, operator: flags.operator, labName: flags.lab };
    const conformity = conformityOf(facts);
    const unit = { name, verdict: conformity.verdict, reason: fullReason(conformity), conformity };
    await folder.save(unit, await filesOfUnit(facts), fingerprint);
    return { ...unit, resumed: false };
  } catch (thrown) {
    await heedInterrupts();
    const reason = thrown instanceof UsageError ? thrown.message : explain(thrown);
    return { name, verdict: 'error', reason, conformity: null, resumed: false };
  }
}

export async function runBatch(folder: string, flags: BatchFlags): Promise<void> {
  const { output, lens, spec } = flags;
  if (isWithin(folder, output))
    throw new UsageError(
      `The units lie in ${output}, so their files would be mixed with the results. Choose another folder with -o.`,
    );
  const sources = listUnits(folder, [output, ...(lens ? [lens] : [])]);
  if (lens) await loadCamera(lens, { imageSize: flags.imageSize ?? spec.imageSize });
  atPath(output, () => mkdirSync(output, { recursive: true }));
  const table = await OutputFile.at(join(output, TABLE_NAME), BATCH_TABLE);
  const units: (BatchUnit & { resumed: boolean })[] = [];
  for (const source of sources) {
    const unit = await runUnit(source, flags);
    discardUnpackedZips();
    // Left to itself, V8 lets more garbage gather the longer it runs.
    if (!unit.resumed) await collectGarbage();
    units.push(unit);
    // After each unit, so that an interrupted batch never leaves a table which contradicts a certificate.
    if (!unit.resumed || units.length === sources.length) await table.save(formatBatchTable(units));
    const why = unit.verdict === 'pass' ? '' : ` ${unit.reason}`;
    if (!flags.json)
      console.log(printable(`${unit.name}: ${UNIT_LABELS[unit.verdict]}${unit.resumed ? ', as before' : ''}.${why}`));
  }
  const spread = spreadsOf(units);
  const odd = units.map((_, i) => oddIn(spread, i));
  const listed = units.map((unit, i) => ({ ...unit, odd: odd[i].map(({ name, of }) => ({ name, of })) }));
  report(flags, { spec: spec.name, units: listed, spread, table: table.path }, () => [
    `${tallyOf(units)}.`,
    ...(spread.length > 0
      ? columns([
          ['', ...spreadRows(spread[0]).map(([label]) => label)],
          ...spread.map((each) => [labelOf(each), ...spreadRows(each).map(([, value]) => value)]),
        ])
      : []),
    ...units.flatMap(({ name }, i) => (odd[i].length > 0 ? `Odd: ${name}, in ${odd[i].map(labelOf).join('; ')}` : [])),
    `Saved ${table.path}`,
  ]);
  for (const { verdict } of units) applyCheck(flags, verdict);
}
