// The package as a user gets it, outside the checkout. It needs the registry.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { ROOT, scratchFolder } from '../support/cli.ts';
import { connectTo } from '../support/server.ts';

const [folder, remove] = scratchFolder();
afterAll(remove);

/** Without what npm has told this process of the checkout. */
const PLAIN = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|INIT_CWD|NODE_OPTIONS)/i.test(name),
  ),
);
const nodeOf = (version) => join(folder, `node-${version}/node_modules/node/bin/node`);
const envOf = (version) => ({
  ...PLAIN,
  PATH: [version && dirname(nodeOf(version)), ...PLAIN.PATH.split(delimiter).filter((own) => !own.startsWith(ROOT))]
    .filter(Boolean)
    .join(delimiter),
});
const run = async (cwd, version, command, ...args) =>
  (await promisify(execFile)(command, args, { cwd, env: envOf(version), maxBuffer: 1e8 })).stdout;

function newPackage(name, more = {}) {
  mkdirSync(join(folder, name));
  writeFileSync(join(folder, name, 'package.json'), JSON.stringify({ private: true, type: 'module', ...more }));
  return join(folder, name);
}

const sources = {};

beforeAll(async () => {
  for (const version of [20, 24])
    await run(
      newPackage(`node-${version}`, { allowScripts: { node: true } }),
      undefined,
      'npm',
      'install',
      `node@${version}`,
    );
  // A repository of the working tree, so that what is not yet committed is tested too.
  const repository = join(folder, 'repository');
  for (const name of (await run(ROOT, undefined, 'git', 'ls-files', '-zco', '--exclude-standard')).split('\0'))
    if (name && existsSync(join(ROOT, name))) cpSync(join(ROOT, name), join(repository, name));
  for (const args of [
    ['init', '-q'],
    ['add', '-A'],
    ['-c', 'user.name=test', '-c', 'user.email=test@localhost', 'commit', '-qm', 'All'],
  ])
    await run(repository, undefined, 'git', ...args);
  sources['git URL'] = `git+${pathToFileURL(repository)}`;
  cpSync(join(ROOT, 'dist'), join(repository, 'dist'), { recursive: true });
  const manifest = JSON.parse(readFileSync(join(repository, 'package.json'), 'utf8'));
  writeFileSync(join(repository, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  sources.tarball = join(
    folder,
    (await run(repository, undefined, 'npm', 'pack', '--silent', '--pack-destination', folder)).trim(),
  );
});

const SCRIPT = `import { InputError, estimateJob, readColumns, runJob, type Job } from 'fathom-workbench';
const job: Job = { method: 'integral-equation', params: { kernel: 'exp(s*t)', data: '(exp(s) - 1)/s', terms: 3, solver: 'truncated-svd' } };
const { seconds } = await estimateJob(job);
const { metrics } = await runJob(job, { out: 'solved', threads: 1 });
const { x } = await readColumns('solved', 'solution');
const refusal = await runJob({ method: 'none' }, { out: 'none' }).catch((error: unknown) => error instanceof InputError && error.problem);
console.log(JSON.stringify([seconds > 0, metrics.terms, x[200].toFixed(2), refusal]));
// @ts-expect-error A run needs its folder.
export const incomplete = (): unknown => runJob(job, {});
`;

describe.each(
  ['tarball', 'git URL'].flatMap((source) => [
    [source, 20],
    [source, 24],
  ]),
)('from a %s on Node %d', (source, version) => {
  let home;
  const bin = () => join(home, 'node_modules/.bin/fathom');
  beforeAll(
    () => run((home = newPackage(`${source}-${version}`)), version, 'npm', 'install', sources[source]),
    900_000,
  );

  it('runs an FWI', async () => {
    expect(await run(home, version, 'node', '--version')).toMatch(`v${version}.`);
    await run(home, version, bin(), 'example', 'fwi', 'example');
    await run(home, version, bin(), 'run', 'example/job.json', '--out', 'result');
    const { metrics } = JSON.parse(readFileSync(join(home, 'result/result.json'), 'utf8'));
    expect(metrics.modelError).toBeLessThan(0.6 * metrics.startModelError);
    expect(
      JSON.parse(await run(home, version, bin(), 'inspect', join(ROOT, 'test/fixtures/slowness.h5'), '--json')).shape,
    ).toEqual([4, 6]);
  });

  it('serves the app, whose solver runs an example', async () => {
    const server = spawn(bin(), ['serve', '--home', 'projects'], { cwd: home, env: envOf(version) });
    try {
      const url = String((await once(server.stdout, 'data'))[0]).trim();
      const [, script] = /src="\.\/([^"]+)"/.exec(await (await fetch(url)).text());
      expect((await fetch(url + script)).status).toBe(200);
      const client = await connectTo(url);
      const { project, run: id } = await client.call.createExample({ method: 'fdem-section' });
      await client.reaches(project, id, 'done');
    } finally {
      server.kill();
      await once(server, 'exit');
    }
  });

  it('checks and runs a script against the API', async () => {
    writeFileSync(join(home, 'script.ts'), SCRIPT);
    await run(
      home,
      version,
      'node',
      join(ROOT, 'node_modules/typescript/bin/tsc'),
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      'script.ts',
    );
    expect(JSON.parse(await run(home, version, 'node', 'script.js'))).toEqual([
      true,
      3,
      '1.00',
      'There is no method "none".',
    ]);
  });
});
