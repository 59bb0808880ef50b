// The direction of imports between folders, and the ESLint rule that holds it. docs/architecture.md draws it.
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../', import.meta.url));

/**
 * For each folder that has folders in it, their order: one may import only from those before it, so no cycle can form.
 * "." stands for the folder's own files. "*" stands for any folder not named, and these may not import one another.
 */
export const ORDER = {
  core: ['base', 'optimize', 'camera', 'targets', 'vision', 'estimate', 'assess', 'io', 'simulate', 'workflows', '.'],
  'core/base': ['.', 'kernels', 'math', 'geometry', 'image'],
  'core/camera': ['models', 'rectify', '.'],
  'core/targets': ['common', '*', '.'],
  'core/vision': ['detect', 'frame-split', 'features', 'rim', 'multiview'],
  'core/vision/detect': ['corners', 'coded', 'circles', '.'],
  'core/estimate': ['field', 'bench', 'intrinsics', 'rig', 'alignment', 'selfcal', 'structure', 'measure'],
  'core/estimate/alignment': ['mirror', '.'],
  'core/assess': ['compare', 'guidance', 'conformity'],
  'core/io': ['files', 'interchange', 'spec', 'certificate'],
  electron: ['.', 'images', 'store', 'workers', 'capture', 'lab', 'results', 'live', 'transfer', 'api', 'shell'],
  'electron/store': ['node-20', '.'],
  'electron/capture': ['frames', 'ffmpeg', 'opencv', '.'],
  'electron/results': ['kinds', '.'],
  cli: ['terminal', 'inputs', 'outputs', 'commands', '.'],
};

/** Why a file in the folder `from` may not import one in `to`, or null when it may. Both are relative to the root. */
export function faultOfImport(from, to) {
  const [own, other] = [from, to].map((folder) => [...folder.split('/'), '.']);
  const depth = own.findIndex((name, i) => name !== other[i]);
  if (depth <= 0) return null;
  const parent = own.slice(0, depth).join('/');
  const order = ORDER[parent] ?? [];
  const [ownRank, otherRank] = [own[depth], other[depth]].map((name) =>
    order.indexOf(order.includes(name) ? name : '*'),
  );
  if (ownRank < 0 || otherRank < 0) return `Give each folder of ${parent} its place in scripts/layers.js.`;
  return otherRank < ownRank
    ? null
    : `${from} may not import from ${to}. In ${parent} the order is ${order.join(', ')}.`;
}

export const layersRule = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const folderOf = (file) => relative(ROOT, dirname(file)).split(sep).join('/');
    const check = ({ source }) => {
      if (typeof source?.value !== 'string' || !source.value.startsWith('.')) return;
      const imported = resolve(dirname(context.filename), source.value);
      const message = faultOfImport(folderOf(context.filename), folderOf(imported));
      if (message) context.report({ node: source, message });
    };
    return { 'ImportDeclaration, ImportExpression, TSImportType, ExportNamedDeclaration, ExportAllDeclaration': check };
  },
};
