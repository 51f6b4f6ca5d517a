import { Matrix, inverse } from 'ml-matrix';
import { expect, it } from 'vitest';
import { scalePairs } from '../../solver/numerics/complex.ts';
import { seededRandom } from '../../solver/numerics/random.ts';
import { addScaled, relativeError, scale } from '../../solver/numerics/vectors.ts';
import { addTimesDerivative } from '../../solver/seismic/inversion/objective.ts';
import { Likelihood, noiseWeights } from '../../solver/seismic/uncertainty/likelihood.ts';
import { Posterior, sampleGaussian } from '../../solver/seismic/uncertainty/posterior.ts';
import { Prior, latticeWith } from '../../solver/seismic/uncertainty/prior.ts';
import { solve } from '../support/in-process.ts';
import { inlineWorkers } from '../support/inline-workers.ts';
import { scanOfOneParameter } from '../support/layered.ts';
import { START, TRUTH, expectGradient, randomDirection, smallShots, smallStage } from '../support/small-stage.ts';

async function posteriorOf(params, weight, spacingM = 90) {
  const { inversion, open } = await smallStage(params);
  const weights = open.objective.misfits.map((misfit) => noiseWeights(inversion, misfit, 0.05));
  const likelihood = await Likelihood.open(inversion, open, weights);
  likelihood.setPenaltyWeight(weight);
  const settings = {
    lattice: latticeWith(START, spacingM),
    deviationMps: START.values.map(() => 100),
    correlationLengthM: 100,
    roughness: [0.3, 0.6],
  };
  return { open, inversion, posterior: new Posterior(new Prior(inversion, settings, START.values), likelihood) };
}

/** Makes the data those of the start, so that the residual vanishes and Gauss-Newton's Hessian is the true one. */
function fitExactly({ open, posterior }, source) {
  open.objective.misfits.forEach(({ target }, index) =>
    target.observed.set(scalePairs(Float64Array.from(open.engine.data[index]), source)),
  );
  posterior.likelihood.restore();
}

/** By differences of the gradient. */
async function denseHessian({ prior, likelihood }) {
  const size = prior.nearest.length;
  const gradientAt = async (unknowns) => {
    const velocity = prior.velocityOf(unknowns);
    await likelihood.value(velocity);
    return prior.pullBack(await likelihood.gradient(new Float64Array(velocity.length)), velocity);
  };
  const rows = [];
  for (let at = 0; at < size; at++) {
    const [up, down] = [1e-3, -1e-3].map((step) => new Float64Array(size).fill(step, at, at + 1));
    rows.push([...scale(addScaled(await gradientAt(up), -1, await gradientAt(down)), 500)]);
  }
  return rows;
}

it.each([
  ['shot', { freeSurface: true, q: 30 }, [0.6, -0.8]],
  ['survey', {}, [0.6, -0.8]],
  ['strength', {}, [1.3, 0]],
  ['none', {}, [1, 0]],
])('has the Hessian that differences give, with the source estimate "%s"', async (sourceEstimate, params, source) => {
  const opened = await posteriorOf({ sourceEstimate, ...params }, 0.01, sourceEstimate === 'none' ? 60 : 120);
  const { prior, likelihood } = opened.posterior;
  fitExactly(opened, source);
  const expected = await denseHessian(opened.posterior);
  const sensitivity = new Float64Array(START.values.length);
  addTimesDerivative(sensitivity, prior.scales, START.values, 1);
  await likelihood.value(START.values);
  const found = (await likelihood.hessian({ axes: prior.lattice, sensitivity })).packLower();
  expect(
    relativeError(
      found,
      expected.flatMap((row, at) => row.slice(0, at + 1)),
    ),
  ).toBeLessThan(2e-3);
});

it('draws samples whose covariance converges to the dense inverse Hessian', async () => {
  const opened = await posteriorOf({}, 0.01, 120);
  const { posterior } = opened;
  fitExactly(opened, [1, 0]);
  const units = Matrix.eye(posterior.prior.nearest.length).to2DArray();
  const precision = new Matrix(units.map((unit) => posterior.prior.field.precision(Float64Array.from(unit))));
  const expected = inverse(new Matrix(await denseHessian(posterior)).add(precision)).to1DArray();
  const curvature = await posterior.curvatureAt(posterior.prior.nearest);
  const random = seededRandom(1);
  const errorWith = (count) => {
    const samples = new Matrix(
      Array.from({ length: count }, () => sampleGaussian(posterior.prior.nearest, curvature, random)),
    );
    return relativeError(samples.transpose().mmul(samples).div(count).to1DArray(), expected);
  };
  expect(relativeError(inverse(precision).to1DArray(), expected), 'the prior alone').toBeGreaterThan(0.4);
  expect(errorWith(400)).toBeLessThan(0.3);
  expect(errorWith(40_000)).toBeLessThan(0.03);
});

it.each([true, false])(
  'has the gradient of the likelihood in the unknowns, with the covariance held: %s',
  async (isHeld) => {
    const { prior, likelihood } = (await posteriorOf({}, 0.01)).posterior;
    if (isHeld) await likelihood.holdCovariance(TRUTH.values);
    const objective = {
      value: (unknowns) => likelihood.value(prior.velocityOf(unknowns)),
      gradient: async (out) => out.set(prior.pullBack(await likelihood.gradient(START.values.slice()), START.values)),
    };
    await expectGradient(objective, prior.nearest, scale(randomDirection(prior.nearest.length), 0.01));
  },
);

it('shows several minima in one parameter for a large weight, one for 0.01, and none for a tiny one', async () => {
  const [large, usual, tiny] = await scanOfOneParameter([100, 0.01, 1e-10], 21);
  expect([large.length > 1, usual, tiny]).toEqual([true, [2000], []]);
});

it('agrees between GARTO and RML, and GARTO makes no wave solves', async () => {
  const inline = inlineWorkers(2);
  const inputs = { shots: await smallShots(), start: START, truth: TRUTH };
  let calls = 0;
  const workers = { size: 2, service: (...args) => (calls++, inline.service(...args)) };
  const params = { freeSurface: false, noiseShare: 0.05, priorDeviationMps: 80, priorRoughness: 0.3 };
  const counts = [];
  const onStep = ({ label }) => /^sample [1-9]/.test(label) && counts.push(calls);
  const garto = await solve('velocity-uncertainty', inputs, { ...params, samples: 4000 }, { workers, onStep });
  const rml = await solve('velocity-uncertainty', inputs, { ...params, samples: 60, sampler: 'rml' });
  const apart = (name) => relativeError(rml.outputs[name].values, garto.outputs[name].values);
  expect([counts.length, counts.at(-1) - counts[0]]).toEqual([80, 0]);
  expect(apart('mean')).toBeLessThan(0.01);
  expect(apart('deviation')).toBeLessThan(0.15);
  expect(garto.metrics.deviationOverPrior).toBeLessThan(0.9);
  expect(garto.metrics.truthInBand).toBeGreaterThan(0.9);
});

it('warns when the noise that was given is too small', async () => {
  const params = { freeSurface: false, noiseShare: 0.005, samples: 2, penaltyWeight: 100 };
  const { warnings } = await solve('velocity-uncertainty', { shots: await smallShots(), start: START }, params);
  expect(warnings.join()).toMatch(/bands are too narrow/);
});
