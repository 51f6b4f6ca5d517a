// The methods beyond plain FWI, on surveys from the time-domain code.
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { summarise } from '../../solver/numerics/statistics.ts';
import { Differences } from '../../solver/numerics/total-variation.ts';
import { relativeError } from '../../solver/numerics/vectors.ts';
import { loadNpy, runJob, saveNpy, scratchFolder } from '../support/cli.ts';
import { expectRefusal } from '../support/files.ts';
import { solve } from '../support/in-process.ts';
import { inlineWorkers } from '../support/inline-workers.ts';
import { START, TRUTH, smallShots } from '../support/small-stage.ts';
import { landSurvey } from '../support/surveys.ts';

const [folder, remove] = scratchFolder();
afterAll(remove);

describe('a rolling spread under a free surface, with dead traces and unknown wavelets', () => {
  let survey;
  beforeAll(() => (survey = landSurvey(folder)));
  const invert = async (method, params, inputs) => {
    const result = await runJob(folder, 'run', { method, inputs: { ...survey.job.inputs, ...inputs }, params });
    return { ...result, error: relativeError(loadNpy(join(folder, 'run/velocity.npy')).values, survey.truth) };
  };

  it.each([
    ['wri', {}],
    ['wri', { multipliers: true, tvGrowth: 0.9, maxFrequencyHz: 40 }],
    ['lrwi', { maxFrequencyHz: 40 }],
    ['extended-fwi', { simultaneousSources: 6, maxFrequencyHz: 40 }],
    ['extended-fwi', { extension: 'full-rank', maxFrequencyHz: 40 }],
    ['tv-fwi', {}],
    ['fwi', { simultaneousSources: 6 }],
    ['velocity-uncertainty', { maxFrequencyHz: 40, latticeSpacingM: 4 }],
  ])("loses half of the start's error by %s with %o", async (method, params) => {
    const { error, settings, metrics } = await invert(method, params);
    expect(error).toBeLessThan(0.5 * relativeError(survey.start, survey.truth));
    expect(settings.freeSurface).toBe(true);
    expect(metrics.deadTraces ?? survey.shots).toBe(survey.shots);
  });

  it('is reached by the trend search from a start on which FWI alone fails', async () => {
    saveNpy(
      join(folder, 'fast.npy'),
      survey.start.map((velocity) => 540 + 1.8 * (velocity - 540)),
      [40, 161],
    );
    const params = { minFrequencyHz: 25, maxFrequencyHz: 40, freeSurface: true };
    const inputs = { start: { path: 'fast.npy', spacingM: 1.25 } };
    const plain = await invert('fwi', params, inputs);
    const searched = await invert('fwi', { ...params, trendSearch: true }, inputs);
    expect(searched.error).toBeLessThan(plain.error / 2);
  });
});

describe('a tiny survey', () => {
  const COMMON = {
    freeSurface: false,
    fixedAboveM: 50,
    iterations: 9,
    stages: [{ frequenciesHz: [6] }, { frequenciesHz: [6, 10] }],
  };
  let inputs;
  beforeAll(async () => (inputs = { shots: await smallShots(), start: START }));

  it.each([
    ['wri', { multipliers: true, tvGrowth: 0.5 }],
    ['lrwi', {}],
    ['extended-fwi', { simultaneousSources: 4, relaxedIterations: 9 }],
    [
      'extended-fwi',
      {
        stages: undefined,
        optimiser: 'gauss-newton',
        sweeps: ['smooth', 'step'].map((regulariser) => ({
          frequenciesHz: [6, 10],
          iterations: 2,
          relaxed: true,
          regulariser,
        })),
      },
    ],
    ['tv-fwi', { tvMultiple: 1.1 }],
    ['tv-fwi', { tvMultiple: 1.1, optimiser: 'primal-dual' }],
    ['velocity-uncertainty', { samples: 120 }],
    ['velocity-uncertainty', { samples: 3, sampler: 'rml', holdCovariance: false }],
  ])('gives the same bits by %s with %o when it is resumed again and again', async (id, params) => {
    const run = (options) => solve(id, inputs, { ...COMMON, ...params }, { workers: inlineWorkers(2), ...options });
    const [whole, pieces] = [await run(), await run({ resumeEvery: 3 })];
    expect(pieces.history).toEqual(whole.history);
    expect(pieces.outputs).toEqual(whole.outputs);
  });

  it.each(['lbfgs', 'gauss-newton', 'primal-dual'])('keeps its TV budget and its bounds by %s', async (optimiser) => {
    const iterations = { lbfgs: 60, 'gauss-newton': 40, 'primal-dual': 400 }[optimiser];
    const params = { ...COMMON, optimiser, iterations, tvMultiple: 1.02, maxVelocityMps: 2310 };
    const { values } = (await solve('tv-fwi', inputs, params)).outputs.velocity;
    const total = (own) => new Differences(START).total(own);
    expect(Math.abs(total(values) / total(START.values) / 1.02 - 1)).toBeLessThan(0.02);
    expect(summarise(values).max).toBeLessThanOrEqual(2310);
  });

  it('takes a tiny penalty weight, in double precision', async () => {
    const { metrics, settings } = await solve('lrwi', inputs, { ...COMMON, penaltyWeight: 1e-10 });
    expect([settings.precision, metrics.misfit < metrics.startMisfit]).toEqual(['double', true]);
  });

  it('leaves a good start to plain FWI after the trend search', async () => {
    const plain = await solve('fwi', inputs, COMMON);
    const searched = await solve('fwi', inputs, { ...COMMON, trendSearch: true });
    expect(relativeError(searched.outputs.velocity.values, TRUTH.values)).toBeLessThan(
      1.1 * relativeError(plain.outputs.velocity.values, TRUTH.values),
    );
  });

  it.each([
    ['fwi', { simultaneousSources: 11 }, /saves nothing with 11 shots/],
    ['tv-fwi', { tvMultiple: 2, tvGrowth: 0.5 }, /More than one/],
    ['extended-fwi', { misfitRatio: [0.5, 0.3] }, /begins above its end/],
    ['velocity-uncertainty', { frequenciesHz: [7] }, /no data at 7 Hz/],
  ])('is refused by %s with %o', (id, params, message) =>
    expectRefusal(solve(id, inputs, { ...COMMON, ...params }), message),
  );
});
