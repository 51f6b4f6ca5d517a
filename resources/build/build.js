// Builds dist/: "solver" is the WebAssembly kernels, the command and the solver process; "app" is the window and its shell.
import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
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

const common = { bundle: true, platform: 'node', target: 'node20', logLevel: 'warning' };

async function buildSolver() {
  mkdirSync('dist/kernels', { recursive: true });
  for (const precision of ['single', 'double']) {
    await Promise.all([true, false].map((relaxed) => compileKernels(precision, relaxed)));
  }
  for (const name of readdirSync('dist')) if (name.endsWith('.js')) rmSync(join('dist', name));
  // With this, dist/ needs nothing above it, which is how the desktop app unpacks it.
  writeFileSync('dist/package.json', JSON.stringify({ type: 'module', imports: { '#dist/*': './*' } }));
  await build({
    ...{ ...common, outdir: 'dist', format: 'esm', splitting: true },
    entryPoints: {
      fathom: 'solver/cli/main.ts',
      api: 'solver/api/api.ts',
      solver: 'solver/service/solver-process.ts',
      task: 'solver/service/tasks/entry.ts',
      worker: 'solver/runtime/worker.ts',
    },
    // Bundled dependencies start faster; the HDF5 library is large, and loaded only for such a file.
    external: ['h5wasm'],
    banner: { js: "import { createRequire as _r } from 'node:module'; const require = _r(import.meta.url);" },
  });
}

/** The API's types need no file but these. */
async function declareApi() {
  const { default: typescript } = await import('typescript');
  for (const name of ['api/api', 'api/types', 'contract/errors']) {
    const { outputText } = typescript.transpileDeclaration(readFileSync(`solver/${name}.ts`, 'utf8'), {});
    mkdirSync(dirname(`dist/types/${name}`), { recursive: true });
    writeFileSync(`dist/types/${name}.d.ts`, outputText.replaceAll(".ts';", ".js';"));
  }
}

async function buildApp() {
  const shell = { ...common, external: ['electron'] };
  await build({ ...shell, entryPoints: ['electron/main.ts'], outfile: 'dist/electron/main.js', format: 'esm' });
  // A sandboxed preload script cannot be a module.
  await build({ ...shell, entryPoints: ['electron/preload.ts'], outfile: 'dist/electron/preload.cjs', format: 'cjs' });
  const [vite, { default: vue }] = [await import('vite'), await import('@vitejs/plugin-vue')];
  await vite.build({
    ...{ configFile: false, root: 'renderer', base: './', publicDir: '../resources/icons', logLevel: 'warn' },
    plugins: [vue()],
    // The content security policy allows no data: URLs.
    build: {
      outDir: '../dist/renderer',
      emptyOutDir: true,
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 1000,
      reportCompressedSize: false,
    },
  });
}

const parts = process.argv.length > 2 ? process.argv.slice(2) : ['solver', 'app'];
if (parts.includes('solver')) await Promise.all([buildSolver(), declareApi()]);
if (parts.includes('app')) await buildApp();
