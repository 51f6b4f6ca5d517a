// Each method's example from the command line.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { METHODS } from '../../solver/methods/catalogue.ts';
import { fathom, runJob, scratchFolder } from '../support/cli.ts';

const [folder, remove] = scratchFolder();
afterAll(remove);

/** An example shows why one would choose its method. */
const SHARE_OF_FWI_ERROR = { wri: 0.5, lrwi: 0.5, 'extended-fwi': 0.5, 'tv-fwi': 0.9 };

it.each(METHODS.map(({ id }) => id))(
  'runs the example of %s into its declared outputs and a self-contained report',
  async (id) => {
    const [example, out] = [join(folder, id), join(folder, id, 'out')];
    expect((await fathom('example', id, example)).code).toBe(0);
    const { code, stdout, stderr } = await fathom('run', join(example, 'job.json'), '--out', out);
    expect([code, stdout.trim()]).toEqual([0, join(out, 'report.html')]);
    const result = JSON.parse(readFileSync(join(out, 'result.json'), 'utf8'));
    expect(result).toMatchObject({ status: 'done', warnings: [] });
    const declared = Object.entries(METHODS.find((method) => method.id === id).outputs);
    const made = declared.filter(([name, { optional }]) => !optional || name in result.outputs);
    expect(Object.keys(result.outputs)).toEqual(made.map(([name]) => name));
    for (const { file } of Object.values(result.outputs)) expect(existsSync(join(out, file))).toBe(true);
    const report = readFileSync(join(out, 'report.html'), 'utf8');
    expect(report).toMatch(/<image [^>]*href="data:image\/png|<path class="curve[^"]*" d="M[\d.]+ /);
    expect(report.replace(/base64,[^"]*/g, '')).not.toMatch(/https?:|<script|NaN\b(?! marks| where)|undefined/);
    if (id === 'misfit-landscape') expect(result.metrics.fwiMinima).toBeGreaterThan(result.metrics.wriMinima);
    if (id === 'velocity-uncertainty') expect(result.metrics.truthInBand).toBeGreaterThan(0.9);
    if (id in SHARE_OF_FWI_ERROR) {
      const { inputs, params } = JSON.parse(readFileSync(join(example, 'job.json'), 'utf8'));
      const { minFrequencyHz, maxFrequencyHz, maxVelocityMps } = params;
      const plain = { method: 'fwi', inputs, params: { minFrequencyHz, maxFrequencyHz, maxVelocityMps } };
      const { metrics } = await runJob(example, 'plain', plain);
      expect(result.metrics.modelError).toBeLessThan(SHARE_OF_FWI_ERROR[id] * metrics.modelError);
    }
    if (id !== 'fwi') return;
    expect(stderr).toMatch(/\[[#-]+\] +\d+% +\d+ s left/);
    expect(result.metrics.modelError).toBeLessThan(0.6 * result.metrics.startModelError);
    for (const title of ['Result', 'Convergence', 'Phase residual', 'Estimated wavelet', 'Settings'])
      expect(report).toContain(`>${title}`);
  },
);
