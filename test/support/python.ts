import { spawnSync } from 'node:child_process';

/** Runs `code` with cv2, numpy as np and `given` at hand, and returns what it leaves in `result`. */
export function runPython(python, code, given = null) {
  const script = `import cv2, json, sys\nimport numpy as np\ngiven = json.load(sys.stdin)\n${code}\nprint(json.dumps(result, default=lambda a: a.tolist()))`;
  const input = JSON.stringify(given, (_, value) => (ArrayBuffer.isView(value) ? [...value] : value));
  // OpenCV's own thread count does not reach the linear algebra under it.
  const env = { ...process.env, OPENBLAS_NUM_THREADS: '1' };
  const { status, stdout, stderr } = spawnSync(python, ['-c', script], {
    input,
    env,
    encoding: 'utf8',
    maxBuffer: 1e8,
  });
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}
