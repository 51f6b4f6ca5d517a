import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

// Each test file and each command would otherwise strip and compile the same sources again.
process.env.NODE_COMPILE_CACHE ??= fileURLToPath(new URL('node_modules/.cache/compiled', import.meta.url));

const project = (name, files) => ({
  extends: true,
  test: { name, testTimeout: 300_000, hookTimeout: 300_000, ...files },
});

/** Each is a folder of test/, with an npm script of its own. */
const APART = ['long', 'data', 'endurance'];

export default defineConfig({
  test: {
    // Node runs the sources itself: Vite's module runner slows every call between modules.
    experimental: { viteModuleRunner: false, nodeLoader: false },
    maxWorkers: '100%',
    projects: [
      project('unit', { include: ['test/**/*.test.ts'], exclude: APART.map((name) => `test/${name}/**`) }),
      ...APART.map((name) => project(name, { include: [`test/${name}/**/*.test.ts`] })),
    ],
  },
});
