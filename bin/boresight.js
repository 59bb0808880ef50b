#!/usr/bin/env node
// The SQLite addon crashes the process on Node 20, so an older system Node hands over to the one that is packaged.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const NEEDED_MAJOR = 24;
const entry = new URL('../dist/cli.js', import.meta.url);

function fail(message) {
  console.error(`error: ${message}`);
  process.exit(1);
}

function packagedNode() {
  try {
    const folder = join(dirname(createRequire(import.meta.url).resolve('node/package.json')), 'bin');
    return ['node.exe', 'node'].map((name) => join(folder, name)).find(existsSync);
  } catch {
    return undefined;
  }
}

if (!existsSync(entry)) fail('Boresight is not built yet. Run "npm run build".');

if (Number.parseInt(process.versions.node) >= NEEDED_MAJOR) {
  await import(entry);
} else {
  const node = packagedNode() ?? fail(`Boresight needs Node ${NEEDED_MAJOR}. Run "npm install", which brings it.`);
  const child = spawn(node, [fileURLToPath(entry), ...process.argv.slice(2)], { stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill(signal));
  child.on('error', (error) => fail(`${node} could not be started: ${error.message}`));
  child.on('exit', (code) => process.exit(code ?? 1));
}
