import { defineConfig } from 'vitest/config';

// These tests install from the registry, so their files are named to stay out of `npm test`.
export default defineConfig({
  test: { include: ['test/package/*.check.ts'], fileParallelism: false, testTimeout: 120_000, hookTimeout: 600_000 },
});
