// `npm run bench` runs every part; `npm run bench -- solve detect` runs those named.
import { cpus } from 'node:os';

const PARTS = [
  'accuracy',
  'truth',
  'halves',
  'peers',
  'detect',
  'targets',
  'solve',
  'start',
  'waiting',
  'stitchers',
  'large',
  'batch',
  'guidance',
  'live',
  'verdicts',
  'mirror',
  'paper',
  'gauge',
  'selfcal',
  'parallax',
  'scenes',
];
const wanted = process.argv.length > 2 ? process.argv.slice(2) : PARTS;
const unknown = wanted.find((part) => !PARTS.includes(part));
if (unknown) throw new Error(`There is no benchmark "${unknown}". Choose from ${PARTS.join(', ')}.`);

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
for (const part of wanted) await import(`./${part}.ts`);
