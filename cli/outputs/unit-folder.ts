// The folder of one unit of a batch. Its record lists the files and says whether they are all there, which is how a batch resumes.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { BatchUnit } from '../../core/assess/conformity/batch.ts';
import { formatCameraFile } from '../../core/io/files/camera-file.ts';
import { formatJson } from '../../core/io/files/json-file.ts';
import { formatRigFile } from '../../core/io/files/rig-file.ts';
import { ownSet } from '../../core/io/interchange/boresight.ts';
import { convertCameras, namesForTexts } from '../../core/io/interchange/convert.ts';
import { FORMAT_NAMES, formatNamed } from '../../core/io/interchange/registry.ts';
import { issueCertificate, printCertificate } from '../../electron/workers/export-tasks.ts';
import type { MeasuredUnit } from '../inputs/unit.ts';
import { OutputFile, type OutputKind } from './output-file.ts';
import { CAMERA_FILE, CERTIFICATE, OTHER_TOOLS_FILE, RIG_FILE, UNIT_RECORD } from './output-kinds.ts';

export type UnitFile = [name: string, kind: OutputKind, contents: string | Uint8Array];

interface UnitRecord {
  /** Of all that the unit was made from. Null until every file is written. */
  fingerprint: string | null;
  files: string[];
  unit: BatchUnit;
}

const RECORD_NAME = 'unit.json';

/** None for views that did not determine the camera. */
export async function filesOfUnit(facts: MeasuredUnit): Promise<UnitFile[]> {
  const { rig, calibration, serial, camera, spec } = facts;
  const fit = rig ?? calibration;
  if (!fit || fit.trust === 'undetermined') return [];
  const own: UnitFile =
    'cameras' in fit
      ? ['rig.json', RIG_FILE, formatRigFile(fit)]
      : ['camera.json', CAMERA_FILE, formatCameraFile(fit, { camera, serial })];
  const to = FORMAT_NAMES.find((name) => name === spec?.export && name !== 'boresight');
  const { texts } = to ? convertCameras(ownSet({ ...fit, camera, serial }), to) : { texts: [] };
  const names = to ? namesForTexts(`${to}.${formatNamed(to).extension}`, texts.length) : [];
  return [
    own,
    ...texts.map((text, i): UnitFile => [names[i], OTHER_TOOLS_FILE, text]),
    ['certificate.pdf', CERTIFICATE, await printCertificate(await issueCertificate(facts), 'pdf')],
  ];
}

export class UnitFolder {
  private readonly path: string;
  private readonly earlier: UnitRecord | null;

  constructor(path: string) {
    this.path = path;
    try {
      const record = JSON.parse(readFileSync(join(path, RECORD_NAME), 'utf8')) as UnitRecord & { format: unknown };
      this.earlier =
        record.format === 'boresight-unit' ? { ...record, files: record.files.map((name) => basename(name)) } : null;
    } catch {
      this.earlier = null;
    }
  }

  /** What an earlier run made of these very inputs, if all that it wrote is still there. */
  finished(fingerprint: string): BatchUnit | null {
    const { earlier, path } = this;
    return earlier?.fingerprint === fingerprint && earlier.files.every((name) => existsSync(join(path, name)))
      ? earlier.unit
      : null;
  }

  /** An earlier run's certificate must not outlive its verdict. */
  clear(): void {
    for (const name of this.earlier ? [...this.earlier.files, RECORD_NAME] : [])
      rmSync(join(this.path, name), { force: true });
  }

  async save(unit: BatchUnit, files: readonly UnitFile[], fingerprint: string): Promise<void> {
    // A file of the user's that is in the way is refused here, before the record can claim it.
    const outputs = await Promise.all(files.map(([name, kind]) => OutputFile.at(join(this.path, name), kind)));
    const record = await OutputFile.at(join(this.path, RECORD_NAME), UNIT_RECORD);
    const note = (done: boolean): Promise<void> =>
      record.save(
        formatJson({
          format: 'boresight-unit',
          fingerprint: done ? fingerprint : null,
          files: files.map(([name]) => name),
          unit,
        }),
      );
    await note(false);
    for (const [i, output] of outputs.entries()) await output.save(files[i][2]);
    await note(true);
  }
}
