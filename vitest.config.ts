import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const needServices = ['topology', 'connectors/sql', 'ops/local', 'e2e'].map((folder) => `test/${folder}/**/*.test.ts`);

export default defineConfig({
  test: {
    // The default leaves a core free, but these tests spend much of their time waiting.
    maxWorkers: Math.min(4, Math.max(2, availableParallelism())),
    teardownTimeout: 60_000,
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: needServices,
          testTimeout: 60_000,
          hookTimeout: 60_000,
        },
      },
      {
        test: {
          name: 'services',
          include: needServices,
          globalSetup: 'test/support/global-setup.ts',
          testTimeout: 180_000,
          hookTimeout: 180_000,
        },
      },
    ],
  },
});
