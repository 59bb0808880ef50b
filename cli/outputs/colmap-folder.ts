// A folder that takes COLMAP's model of a scene.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { naming } from '../../core/base/errors.ts';
import { COLMAP_FILES } from '../../core/base/file-names.ts';
import type { Reconstruction } from '../../core/estimate/structure/result.ts';
import { printable } from '../terminal/output.ts';
import { OutputFile, type OutputKind } from './output-file.ts';
import { colmapFile } from './output-kinds.ts';

export class ColmapFolder {
  private readonly folder: string;

  private constructor(folder: string) {
    this.folder = folder;
  }

  /** Call it first, so that no work is done for a model that could not be saved. */
  static async at(folder: string): Promise<ColmapFolder> {
    await Promise.all(Object.values(COLMAP_FILES).map((name) => OutputFile.at(join(folder, name), colmapFile(name))));
    return new ColmapFolder(folder);
  }

  /** COLMAP reads a binary model in preference, so an earlier one of ours is replaced too. One of its own is left. */
  async save(scene: Reconstruction): Promise<void> {
    const { folder } = this;
    const { BINARY_NOTE, binaryNameOf, formatColmapModel } = await import('../../core/io/interchange/colmap-model.ts');
    const [text, packed] = [COLMAP_FILES.cameras, binaryNameOf(COLMAP_FILES.cameras)];
    const ours = existsSync(join(folder, text)) && readFileSync(join(folder, text), 'utf8').startsWith(BINARY_NOTE);
    const binary: OutputKind = { what: 'a model that Boresight wrote', holds: () => ours };
    const contents = naming(folder, () => formatColmapModel(scene, { binary: ours }));
    const files = await Promise.all(
      Object.keys(contents).map((name) =>
        OutputFile.at(join(folder, name), name.endsWith('.bin') ? binary : colmapFile(name)),
      ),
    );
    await Promise.all(Object.values(contents).map((content, i) => files[i].save(content)));
    if (!(packed in contents) && existsSync(join(folder, packed)))
      console.error(
        printable(`Warning: ${folder} also holds a binary model, which COLMAP will read instead. Move that away.`),
      );
  }
}
