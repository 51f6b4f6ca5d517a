// Compiles the WebAssembly kernels, then bundles the command and its worker into dist/.
import { execFile } from 'node:child_process';
import { mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('../..', import.meta.url)));
const ASSEMBLY = 'solver/kernels/assembly';

async function compileKernels(precision, relaxed) {
  const output = `dist/kernels/${precision}${relaxed ? '-fma' : ''}.wasm`;
  const sources = readdirSync(ASSEMBLY, { recursive: true }).map((name) => join(ASSEMBLY, name));
  const builtAt = statSync(output, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if ([...sources, 'resources/build/build.js'].every((source) => statSync(source).mtimeMs < builtAt)) return;

  // One process each: the compiler remembers a --lib folder, and would mix up the precisions.
  await promisify(execFile)(process.execPath, [
    createRequire(import.meta.url).resolve('assemblyscript/bin/asc.js'),
    `${ASSEMBLY}/index.ts`,
    ...['--lib', `${ASSEMBLY}/${precision}`, '--outFile', output],
    ...['--enable', relaxed ? 'simd,relaxed-simd' : 'simd', '--runtime', 'stub', '--use', 'abort='],
    // --debug keeps the functions' names, for profiles.
    ...['-O3', '--noAssert', '--debug'],
  ]);
}

mkdirSync('dist/kernels', { recursive: true });
for (const precision of ['single', 'double']) {
  await Promise.all([true, false].map((relaxed) => compileKernels(precision, relaxed)));
}
for (const name of readdirSync('dist')) if (name.endsWith('.js')) rmSync(join('dist', name));
await build({
  entryPoints: { fathom: 'solver/cli/main.ts', worker: 'solver/runtime/worker.ts' },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  // Bundled dependencies start faster; the HDF5 library is large, and loaded only for such a file.
  external: ['h5wasm'],
  banner: { js: "import { createRequire as _r } from 'node:module'; const require = _r(import.meta.url);" },
  platform: 'node',
  format: 'esm',
  target: 'node20',
  logLevel: 'warning',
});
