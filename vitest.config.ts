import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: { alias: { 'kindling-rdd': fileURLToPath(new URL('engine/index.ts', import.meta.url)) } },
  test: { include: ['test/**/*.test.ts'], setupFiles: ['test/seed.ts'], testTimeout: 60_000, hookTimeout: 120_000 },
});
