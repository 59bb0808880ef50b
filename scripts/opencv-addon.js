// Builds opencv4nodejs against the system's OpenCV. Its own installer does not work, so its sources are
// fetched without scripts and node-gyp is run on them directly.
import { spawnSync } from 'node:child_process';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ADDON_PACKAGE } from '../electron/capture/addon-location.ts';

/** Capture needs no more, and the rest would double the build's time. */
const MODULES = ['core', 'imgproc', 'imgcodecs', 'videoio', 'highgui'];
const PREFIXES = ['/usr', '/usr/local', '/opt/homebrew', '/opt/homebrew/opt/opencv', '/usr/local/opt/opencv'];
export const INSTALL = `Install OpenCV 4 and a C++ compiler, then run "npm run setup:opencv" again:
  Debian, Ubuntu   sudo apt-get install libopencv-videoio-dev libopencv-highgui-dev g++ make python3
  Fedora           sudo dnf install opencv-devel gcc-c++ make python3
  macOS            xcode-select --install; brew install opencv
  Windows          install Visual Studio's C++ build tools, Python and OpenCV's Windows pack, and put its bin folder on PATH
For an OpenCV in any other place, set OPENCV_INCLUDE_DIR and OPENCV_LIB_DIR.`;

/** Returns its folders, or what is `missing`. */
export function findOpenCv() {
  const { OPENCV_INCLUDE_DIR, OPENCV_LIB_DIR } = process.env;
  const multiarch = `lib/${process.arch === 'arm64' ? 'aarch64' : 'x86_64'}-linux-gnu`;
  const includeDirs = OPENCV_INCLUDE_DIR
    ? [OPENCV_INCLUDE_DIR]
    : PREFIXES.map((prefix) => join(prefix, 'include', 'opencv4'));
  const libDirs = OPENCV_LIB_DIR
    ? [OPENCV_LIB_DIR]
    : PREFIXES.flatMap((prefix) => [multiarch, 'lib64', 'lib'].map((lib) => join(prefix, lib)));
  const includeDir = includeDirs.find((dir) =>
    MODULES.every((module) => existsSync(join(dir, 'opencv2', `${module}.hpp`))),
  );
  const libDir = libDirs.find(
    (dir) =>
      existsSync(dir) && readdirSync(dir).some((name) => /opencv_(videoio|world)\d*\.(so|dylib|lib)$/.test(name)),
  );
  if (!includeDir || !libDir) return { missing: `OpenCV's ${includeDir ? 'libraries' : 'headers'} were not found.` };
  const tools = process.platform === 'win32' ? [] : [process.env.CXX || 'c++', 'make', 'python3'];
  const missing = tools.find((tool) => spawnSync(tool, ['--version']).status !== 0);
  if (missing) return { missing: `${missing} was not found.` };
  return { includeDir, libDir };
}

function run(what, command, args, options) {
  const { status, stdout, stderr } = spawnSync(command, args, { encoding: 'utf8', maxBuffer: 1e9, ...options });
  if (status !== 0)
    throw new Error(
      `${`${stdout}${stderr}`.split('\n').slice(-40).join('\n')}\n${what} failed; the end of its output is above.`,
    );
}

/** Each of its hundred files takes seconds over the same headers, so they are compiled as two. */
function joinSources(source) {
  const path = join(source, 'binding.gyp');
  const recipe = readFileSync(path, 'utf8');
  const [listed] = /"sources": \[[^\]]*\]/.exec(recipe);
  const files = listed.match(/"[^"]+\.cc"/g);
  // The constants open the namespace cv, whose names clash with the bindings' own.
  const units = Object.entries(
    Object.groupBy(files, (file) => (file.includes('Constants') ? 'constants.cc' : 'bindings.cc')),
  );
  for (const [name, own] of units) writeFileSync(join(source, name), own.map((file) => `#include ${file}\n`).join(''));
  writeFileSync(path, recipe.replace(listed, `"sources": ${JSON.stringify(units.map(([name]) => name))}`));
}

function build(folder, { includeDir, libDir }, electron) {
  // On Linux, Node's headers come as an npm package; node-gyp downloads any others.
  const headers = process.platform === 'linux' && !electron ? `node-linux-${process.arch}` : null;
  const packages = [ADDON_PACKAGE, 'nan@2.30.0', ...(headers ? [`${headers}@${process.versions.node}`] : [])];
  writeFileSync(join(folder, 'package.json'), '{}');
  run('Fetching the sources', `npm install --ignore-scripts --no-audit --no-fund ${packages.join(' ')}`, [], {
    cwd: folder,
    shell: true,
  });

  const shadow = join(folder, 'include');
  mkdirSync(join(shadow, 'opencv2'), { recursive: true });
  writeFileSync(
    join(shadow, 'opencv2', 'opencv_modules.hpp'),
    MODULES.map((module) => `#define HAVE_OPENCV_${module.toUpperCase()}\n`).join(''),
  );
  const source = join(folder, 'node_modules', '@u4', 'opencv4nodejs');
  joinSources(source);
  const env = {
    ...process.env,
    OPENCV4NODEJS_DISABLE_AUTOBUILD: '1',
    OPENCV_INCLUDE_DIR: includeDir,
    OPENCV_LIB_DIR: libDir,
    // It must exist, though nothing is taken from it.
    OPENCV_BIN_DIR: process.env.OPENCV_BIN_DIR ?? libDir,
    // The compiler's own flags are the only ones that come before the system's headers. The work happens inside OpenCV,
    // so optimising the bindings would only cost time.
    CXX: `${process.env.CXX || 'c++'} -I"${shadow}"`,
    CXXFLAGS: '-O0 -w',
    npm_config_nodedir: headers ? join(folder, 'node_modules', headers) : undefined,
  };
  run(
    'The build',
    process.execPath,
    [
      join(folder, 'node_modules', 'node-gyp', 'bin', 'node-gyp.js'),
      'rebuild',
      '--jobs',
      'max',
      ...(electron ? [`--target=${electron}`, '--dist-url=https://electronjs.org/headers'] : []),
    ],
    { cwd: source, env },
  );
  return join(source, 'build', 'Release', 'opencv4nodejs.node');
}

/** `check` may refuse the built file before it takes the target's place. With no `electron`, it is built for this Node. */
export function buildAddon(target, opencv, { electron, check = () => {} } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'boresight-opencv-'));
  console.error(`Building native capture against the OpenCV in ${opencv.libDir}. This takes a minute or two…`);
  try {
    const built = build(folder, opencv, electron);
    check(built);
    mkdirSync(dirname(target), { recursive: true });
    copyFileSync(built, `${target}.part`);
    renameSync(`${target}.part`, target);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
