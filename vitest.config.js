import { defineConfig } from 'vitest/config';

// The limits only catch a hang. Speed is measured by `npm run bench`.
const limits = { testTimeout: 180_000, hookTimeout: 180_000, expect: { poll: { timeout: 60_000 } } };

export default defineConfig({
  test: {
    projects: [
      { test: { ...limits, name: 'unit', include: ['test/**/*.test.ts'], exclude: ['test/{e2e,real}/**'] } },
      { test: { ...limits, name: 'e2e', include: ['test/e2e/*.test.ts'], fileParallelism: false } },
      { test: { ...limits, name: 'real', include: ['test/real/*.test.ts'] } },
    ],
  },
});
