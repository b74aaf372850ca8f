import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** What every kind of test has. */
export const shared = {
  resolve: {
    alias: {
      'kindling-rdd/logs': source('engine/logs.ts'),
      'kindling-rdd/sql': source('engine/sql.ts'),
      'kindling-rdd': source('engine/index.ts'),
    },
  },
  test: { setupFiles: ['test/setup.ts'], testTimeout: 60_000, hookTimeout: 120_000 },
};
export const globalSetup = 'test/temporary-folder.ts';

/** These mock a module. The other files share their imports, which saves a quarter of the time. */
const MOCKING = ['test/io/full-disk.test.ts', 'test/io/odd-file-systems.test.ts', 'test/addons/observe/events.test.ts'];

export default defineConfig({
  test: {
    globalSetup,
    maxWorkers: '100%',
    projects: [
      {
        ...shared,
        test: { ...shared.test, name: 'plain', include: ['test/**/*.test.ts'], exclude: MOCKING, isolate: false },
      },
      { ...shared, test: { ...shared.test, name: 'mocking', include: MOCKING } },
    ],
  },
});
