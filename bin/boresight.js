#!/usr/bin/env node
import { existsSync } from 'node:fs';

const entry = new URL('../dist/cli.js', import.meta.url);

function fail(message) {
  console.error(`error: ${message}`);
  process.exit(1);
}

if (Number.parseInt(process.versions.node) < 20) fail(`Boresight needs Node 20 or later. This is ${process.version}.`);
if (!existsSync(entry)) fail('Boresight is not built yet. Run "npm run build".');
await import(entry);
