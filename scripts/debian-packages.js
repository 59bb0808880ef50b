// Which Debian packages a binary needs.
import { spawnSync } from 'node:child_process';

function outputOf(program, args) {
  return spawnSync(program, args, { encoding: 'utf8', env: { ...process.env, LC_ALL: 'C' } }).stdout ?? '';
}

/** The packages of the OpenCV libraries that an addon links to. Empty where OpenCV did not come from dpkg. */
export function openCvPackagesOf(addon) {
  const libraries = [...outputOf('objdump', ['-p', addon]).matchAll(/NEEDED\s+(libopencv\S+)/g)];
  const owners = libraries.flatMap(
    ([, name]) => /^[^:\s]+/.exec(outputOf('dpkg-query', ['-S', `*/${name}`]))?.[0] ?? [],
  );
  return [...new Set(owners)].sort();
}
