import { defineConfig } from 'vitest/config';

const shared = { testTimeout: 300_000, hookTimeout: 300_000 };

export default defineConfig({
  test: {
    // Node runs the sources itself: Vite's module runner slows every call between modules.
    experimental: { viteModuleRunner: false, nodeLoader: false },
    projects: [
      {
        extends: true,
        test: { ...shared, name: 'unit', include: ['test/**/*.test.ts'], exclude: ['test/{data,endurance}/**'] },
      },
      { extends: true, test: { ...shared, name: 'data', include: ['test/data/**/*.test.ts'] } },
      { extends: true, test: { ...shared, name: 'endurance', include: ['test/endurance/**/*.test.ts'] } },
    ],
  },
});
