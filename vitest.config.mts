import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['**/*.slow.test.ts'],
    maxWorkers: '100%', // by default one core is left idle, which on two is half the machine
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
