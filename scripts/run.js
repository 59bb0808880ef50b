// Runs a script that is TypeScript or imports some, on any Node: node scripts/run.js FILE [ARGUMENTS].
// Unlike with `node --import`, worker threads do not inherit the loader, which would slow their start.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import './typescript.js';

process.argv.splice(1, 2, resolve(process.argv[2]));
await import(pathToFileURL(process.argv[1]));
