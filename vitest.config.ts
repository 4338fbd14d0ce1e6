import { defineConfig } from 'vitest/config';

// Installing from a git URL compiles SQLite twice, in one hook.
const common = { setupFiles: ['test/support/set-up.ts'], hookTimeout: 1_500_000 };

export default defineConfig({
  test: {
    globalSetup: ['test/support/data-notice.ts'],
    allowOnly: false,
    maxWorkers: 2,
    projects: [
      {
        test: {
          ...common,
          name: 'quick',
          include: ['test/**/*.test.ts'],
          exclude: ['test/**/*.slow.test.ts'],
          testTimeout: 120_000,
        },
      },
      { test: { ...common, name: 'slow', include: ['test/**/*.slow.test.ts'], testTimeout: 900_000 } },
    ],
  },
});
