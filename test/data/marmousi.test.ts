import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { relativeError } from '../../solver/numerics/vectors.ts';
import { SHARED, loadNpy, runJob, scratchFolder } from '../support/cli.ts';
import { plainJob } from '../support/plain-job.ts';

const [folder, remove] = scratchFolder();
afterAll(remove);

it('takes the Marmousi survey to a model error of 0.09 or less, in under 1.5 GB', async () => {
  const survey = join(SHARED, 'data/surveys/marmousi');
  const { metrics, timings, warnings } = await runJob(folder, 'marmousi', plainJob(survey), '--threads', 2);
  const found = loadNpy(join(folder, 'marmousi', 'velocity.npy'));
  const truth = loadNpy(join(survey, 'true.npy'));
  expect(found.shape).toEqual([174, 500]);
  expect(relativeError(found.values, truth.values)).toBeLessThanOrEqual(0.09);
  expect(timings.peakMemoryMb).toBeLessThan(1500);
  expect([metrics.deadTraces, metrics.noisyTraces, warnings]).toEqual([69, 0, []]);
});
