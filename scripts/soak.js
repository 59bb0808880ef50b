// Kills the lab many times over: npm run soak [-- KILLS [SEED]].
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { soak } from '../test/support/soak.ts';

const [kills = 200, seed = 1] = process.argv.slice(2).map(Number);
const folder = mkdtempSync(join(tmpdir(), 'boresight-soak-'));
const onKill = (count, activity) => console.error(`${count} of ${kills}, during ${activity}`);
// After a failure the folder stays, to be looked into.
console.error(`Working in ${folder}`);
const { views, results } = await soak(folder, kills, { seed, onKill });
rmSync(folder, { recursive: true });
console.log(
  `After ${kills} kills the database always opened, with all ${views} views and ${results} results that had been shown as saved.`,
);
