import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import {
  estimateJob,
  listMethods,
  readArray,
  readColumns,
  runJob as runFromScript,
  sweepJob,
} from '../../solver/api/api.ts';
import { fathom, runJob, scratchFolder, writeJob } from '../support/cli.ts';

const [folder, remove] = scratchFolder();
afterAll(remove);
const JOB = { method: 'integral-equation', params: { kernel: 'exp(s*t)', truth: 't', addedNoise: 0.01 } };
const sweep = (out, ...flags) => fathom('sweep', writeJob(folder, 'job', JOB), '--out', join(folder, out), ...flags);
const rowsOf = (out) =>
  readFileSync(join(folder, out, 'sweep.csv'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));

it('runs every combination as a run of its own would, and keeps those that are done', async () => {
  const flags = ['--vary', 'solver=tikhonov,cgls', '--vary', 'seed=1,2,3'];
  expect(await sweep('grid', ...flags)).toMatchObject({
    code: 0,
    stdout: `${join(folder, 'grid', 'sweep.csv')}\n`,
    stderr: expect.stringMatching(/run-6 +cgls +3 /),
  });
  const [names, ...rows] = rowsOf('grid');
  const alone = await runJob(folder, 'alone', { ...JOB, seed: 2, params: { ...JOB.params, solver: 'cgls' } });
  expect([
    rows.length,
    ...rows[4].slice(0, 3),
    Number(rows[4][names.indexOf('relativeError')]),
    rows[4][names.indexOf('weight')],
  ]).toEqual([6, 'run-5', 'cgls', '2', alone.metrics.relativeError, '']);
  const madeAt = () => statSync(join(folder, 'grid/run-1/result.json')).mtimeMs;
  const before = madeAt();
  expect([(await sweep('grid', ...flags, '--resume')).code, madeAt()]).toEqual([0, before]);
});

it('runs nothing if one combination is refused, and goes on past one that fails in mid-run', async () => {
  expect(await sweep('none', '--vary', 'strength=1,-1')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^fathom: With strength = -1: params.strength/),
  });
  expect(existsSync(join(folder, 'none'))).toBe(false);
  expect(await sweep('some', '--vary', 'kernel=0*s,-s*t')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/1 of the 2 runs gave no result/),
  });
  // A spreadsheet would take the second for a formula.
  expect(
    rowsOf('some')
      .slice(1)
      .map((row) => [row[1], row.at(-1)]),
  ).toEqual([
    ['0*s', expect.stringMatching(/kernel is zero/)],
    ["'-s*t", ''],
  ]);
});

it('does all that from a script', async () => {
  writeFileSync(join(folder, 'line.csv'), 'p,q,r\n0,1,3\n1,3,2\n2,5,1\n3,7,0\n');
  const job = { method: 'separable-fit', inputs: { table: { path: 'line.csv', columns: { x: 'p' } } } };
  const out = join(folder, 'script');
  const runs = await sweepJob(job, { 'inputs.table.columns.y': ['q', 'r'] }, { folder, out });
  expect(runs.map(({ result }) => result.metrics.a2)).toEqual([expect.closeTo(2), expect.closeTo(-1)]);
  expect([...(await readColumns(join(out, runs[1].name), 'fit')).y]).toEqual([3, 2, 1, 0]);

  const model = { method: 'build-model', params: { widthM: 100, depthM: 50, spacingM: 10 } };
  expect((await estimateJob(model)).bytes).toBeGreaterThan(0);
  await runFromScript(model, { out });
  expect((await readArray(out, 'velocity')).shape).toEqual([6, 11]);
  await expect(readArray(out, 'velocty')).rejects.toThrow(/Did you mean "velocity"/);
  await expect(runFromScript(model, { out, threads: 0 })).rejects.toThrow(/"threads"/);
  await expect(runFromScript(model, { out, signal: AbortSignal.abort(new Error('enough')) })).rejects.toThrow('enough');
  expect(listMethods().map(({ id }) => id)).toContain('fwi');
});
