// V8's defaults suit a program that runs for hours. A command would spend as long in the optimising compiler as on its work.
import { setFlagsFromString } from 'node:v8';

/** Code starts compiled, not interpreted, and must run several times as long as usual before it is optimised. */
export function tuneEngine(): void {
  setFlagsFromString('--always-sparkplug');
  // V8 complains of a flag that it does not know, and version 12 renamed these.
  if (Number.parseInt(process.versions.v8) >= 12) {
    setFlagsFromString('--invocation-count-for-maglev=4000 --invocation-count-for-maglev-osr=1000');
    setFlagsFromString('--invocation-count-for-turbofan=30000 --invocation-count-for-osr=5000');
  } else setFlagsFromString('--interrupt-budget=600000');
}
