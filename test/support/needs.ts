// What a test needs from the machine. A missing thing skips the test loudly, and fails it in CI.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { hasNativeCapture } from '../../electron/capture/native-source.ts';

export function announceSkip(what, remedy) {
  process.stderr.write(`\n*** SKIPPED: tests that need ${what}. ${remedy} ***\n`);
}

export function need(found, what, remedy) {
  if (found) return found;
  if (process.env.CI) throw new Error(`These tests need ${what}, and none may skip in CI. ${remedy}`);
  announceSkip(what, remedy);
  return null;
}

export function needBrowser() {
  const onPath = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)),
  );
  const candidates = [
    process.env.BORESIGHT_CHROMIUM ?? '',
    ...onPath,
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
    createRequire(import.meta.url)('playwright-core').chromium.executablePath(),
  ];
  return need(candidates.find(existsSync), 'a browser', 'Install Chromium, or name one in BORESIGHT_CHROMIUM.');
}

function findPythonOpenCv() {
  return ['/usr/bin/python3', 'python3'].find(
    (python) => spawnSync(python, ['-c', 'import cv2; cv2.omnidir']).status === 0,
  );
}

export function needPythonOpenCv() {
  return need(findPythonOpenCv(), "OpenCV's Python module", 'Install python3-opencv.');
}

export function needPoppler() {
  return need(!spawnSync('pdftoppm', ['-v']).error, 'a PDF renderer', 'Install poppler-utils.');
}

export function needMrcal() {
  const python = findPythonOpenCv();
  const found = python && spawnSync(python, ['-c', 'import mrcal, yaml']).status === 0;
  return need(
    found && python,
    "Python's OpenCV, mrcal and YAML",
    'Install python3-opencv, python3-mrcal and python3-yaml.',
  );
}

export function needNativeCapture() {
  return need(hasNativeCapture(), 'native OpenCV capture', 'Run "npm run setup:opencv".');
}

function findDatasets() {
  const folder = process.env.BORESIGHT_DATASETS;
  return folder && existsSync(join(folder, 'boards')) ? folder : undefined;
}

export function needDatasets() {
  return need(findDatasets(), 'the real data sets', 'Name their folder in BORESIGHT_DATASETS.');
}
