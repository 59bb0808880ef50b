// What a test needs from the machine. A missing thing skips the test loudly, and fails it in CI.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { findOpenCv } from '../../electron/capture/opencv/addon-location.ts';

const PYTHONS = ['/usr/bin/python3', 'python3'];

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
  return PYTHONS.find((python) => spawnSync(python, ['-c', 'import cv2; cv2.omnidir']).status === 0);
}

export function needPythonOpenCv() {
  return need(findPythonOpenCv(), "OpenCV's Python module", 'Install python3-opencv.');
}

export function needPoppler() {
  return need(!spawnSync('pdftoppm', ['-v']).error, 'a PDF renderer', 'Install poppler-utils.');
}

export function needCjkFont() {
  const { stdout } = spawnSync('fc-list', [':lang=ja'], { encoding: 'utf8' });
  return need(Boolean(stdout), 'a Japanese font', 'Install fontconfig and fonts-ipafont-gothic.');
}

export function needPovRay() {
  return need(!spawnSync('povray', ['--version']).error, 'POV-Ray', 'Install povray.');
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

export function needOpenCv5() {
  const python = process.env.BORESIGHT_OPENCV5;
  const found = python && spawnSync(python, ['-c', 'import cv2; assert cv2.__version__[0] == "5"']).status === 0;
  return need(found && python, 'OpenCV 5', 'Name a Python that has it in BORESIGHT_OPENCV5.');
}

export function needColmap() {
  return need(!spawnSync('colmap', ['help']).error, 'COLMAP', 'Install colmap.');
}

export function needRosParser() {
  const path = '/usr/lib/camera_calibration_parsers/convert';
  return need(existsSync(path) && path, "ROS's parser", 'Install camera-calibration-parsers-tools.');
}

export function needNativeCapture() {
  return need(findOpenCv() !== null, 'native OpenCV capture', 'Run "npm run setup:opencv".');
}

export function needFfmpeg() {
  const { stdout } = spawnSync('ffmpeg', ['-hide_banner', '-encoders'], { encoding: 'utf8' });
  return need(/libx264/.test(stdout) && /libvpx/.test(stdout), 'ffmpeg, with x264 and VP9', 'Install ffmpeg.');
}

export function needRtspServer() {
  const probe = "import gi; gi.require_version('GstRtspServer', '1.0')";
  return need(
    PYTHONS.find((python) => spawnSync(python, ['-c', probe]).status === 0),
    "GStreamer's RTSP server",
    'Install python3-gi, gir1.2-gst-rtsp-server-1.0 and gstreamer1.0-plugins-good.',
  );
}

export function needOtherNode() {
  const path = process.env.BORESIGHT_OTHER_NODE;
  return need(path && existsSync(path) && path, 'a second Node, 22.14 or later', 'Name it in BORESIGHT_OTHER_NODE.');
}

/** The data sets' folder, if it holds each of these folders. docs/testing.md says where they come from. */
export function needDatasets(...parts) {
  const folder = process.env.BORESIGHT_DATASETS;
  const missing = (parts.length > 0 ? parts : ['boards']).filter((part) => !folder || !existsSync(join(folder, part)));
  const remedy = 'Name the folder that holds them in BORESIGHT_DATASETS; see docs/testing.md.';
  return need(missing.length === 0 && folder, `the data sets in ${missing.join('/, ')}/`, remedy);
}
