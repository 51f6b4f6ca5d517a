import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { relativeError } from '../../solver/numerics/vectors.ts';
import { loadNpy, runJob, scratchFolder } from '../support/cli.ts';
import { landSurvey, streamerSurvey } from '../support/surveys.ts';

const [folder, remove] = scratchFolder();
afterAll(remove);

it.each([
  ['streamer', streamerSurvey, 150],
  ['land', landSurvey, 0],
])('halves the model error of a %s survey with no parameter set', async (name, makeSurvey, fixedAboveM) => {
  const { job, shots, truth, start } = makeSurvey(folder);
  const { settings, metrics, warnings } = await runJob(folder, name, job);
  const { values } = loadNpy(join(folder, name, 'velocity.npy'));
  console.log(
    `${name}: model error ${relativeError(start, truth).toFixed(4)} to ${relativeError(values, truth).toFixed(4)}`,
  );
  expect(relativeError(values, truth)).toBeLessThan(0.5 * relativeError(start, truth));
  expect(settings).toMatchObject({ freeSurface: true, fixedAboveM });
  expect(metrics).toMatchObject({ shots, deadTraces: shots, noisyTraces: shots });
  expect(warnings.join()).not.toMatch(/Cycle skipping/);
});
