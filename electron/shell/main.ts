import { startLab } from '../api/server.ts';
import { defaultDataDir } from '../paths.ts';
import { dataDirIn } from './launch.ts';
import { runShell } from './lifecycle.ts';

// Not awaited: Electron becomes ready only after this module has finished loading.
void runShell(() => startLab({ dataDir: dataDirIn(process.argv) ?? defaultDataDir() }), process.argv);
