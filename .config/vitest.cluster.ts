import { defineConfig } from 'vitest/config';
import { globalSetup, shared } from '../vitest.config.js';

// These tests need the cluster that KINDLING_MASTER names, so their files are named to stay out of `npm test`.
export default defineConfig({
  ...shared,
  test: {
    ...shared.test,
    globalSetup,
    include: ['test/addons/cluster/live/*.check.ts'],
    fileParallelism: false,
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
