import type { Command } from 'commander';
import { naming } from '../../core/base/errors.ts';
import { lensOf, type Lens } from '../../core/camera/models/camera.ts';
import { loadCamera } from '../inputs/camera.ts';
import { OutputFile } from '../outputs/output-file.ts';
import { tableKind } from '../outputs/output-kinds.ts';
import { readTableFile } from '../terminal/files.ts';
import { withJson } from '../terminal/flags.ts';
import type { OutputFlags } from '../terminal/output.ts';

interface Flags extends OutputFlags {
  output?: string;
}

interface Mapping {
  from: string[];
  to: string[];
  jsonField: string;
  /** What the rows are that got no answer, and why. */
  lost: string;
  apply(lens: Lens, values: number[]): number[] | null;
}

const PROJECT: Mapping = {
  from: ['x', 'y', 'z'],
  to: ['u', 'v'],
  jsonField: 'pixels',
  lost: 'points have no pixel, since they lie outside the field in which the model holds',
  apply: (lens, [x, y, z]) => lens.project([x, y, z]),
};
const UNPROJECT: Mapping = {
  from: PROJECT.to,
  to: PROJECT.from,
  jsonField: 'rays',
  lost: 'pixels have no ray, since they lie beyond where the model’s distortion folds or ends',
  apply: (lens, [u, v]) => lens.unproject([u, v]),
};

/** A row of nan, as the opposite command writes it, stays nan, so that rows keep their places through both. */
async function mapTable(mapping: Mapping, cameraPath: string, tablePath: string, flags: Flags): Promise<void> {
  const [{ headerOf, readTable, writeTable }, { decodeText }] = await Promise.all([
    import('../../core/io/files/table.ts'),
    import('../../core/io/files/text-file.ts'),
  ]);
  const kind = tableKind(`a table of ${mapping.jsonField}`, mapping.to);
  const output = await OutputFile.named(flags.output, `${mapping.jsonField}.csv`, kind, [cameraPath, tablePath]);
  const lens = lensOf(await loadCamera(cameraPath));
  const bytes = await readTableFile(tablePath, (text) =>
    mapping.from.every((name) => headerOf(text, mapping.from).includes(name)),
  );
  const rows = naming(tablePath, () =>
    readTable(decodeText(bytes), mapping.from).map((row) => {
      const invalid = mapping.from.some((column) => row.text(column).toLowerCase() === 'nan');
      return invalid ? null : mapping.from.map((column) => row.number(column));
    }),
  );
  const results = rows.map((values) => values && mapping.apply(lens, values));
  const lost = results.filter((result, i) => rows[i] && !result).length;
  if (lost > 0) console.error(`Warning: ${lost} of ${rows.length} ${mapping.lost}.`);
  const table = writeTable(
    mapping.to,
    results.map((values) => values ?? mapping.to.map(() => NaN)),
  );
  await output?.save(table);
  if (flags.json) console.log(JSON.stringify({ [mapping.jsonField]: results }));
  else if (!output) process.stdout.write(table);
}

function addMapping(command: Command, mapping: Mapping, tableName: string): void {
  withJson(command)
    .argument('<camera>', 'a camera file')
    .argument(`<${tableName}>`, `CSV with the header ${mapping.from.join(',')}`)
    .option('-o, --output <out.csv>', 'save the table instead of printing it')
    .action((camera: string, table: string, flags: Flags) => mapTable(mapping, camera, table, flags));
}

export function addProject(program: Command): void {
  addMapping(program.command('project').description('turn rays or points into pixels'), PROJECT, 'rays.csv');
}

export function addUnproject(program: Command): void {
  addMapping(program.command('unproject').description('turn pixels into unit rays'), UNPROJECT, 'pixels.csv');
}
