import { crop, normalised } from '../../../solver/imaging/plane.ts';
import { centredOn } from '../../../solver/imaging/psf.ts';
import { asImage } from '../../../solver/methods/deblur/example.ts';
import { solveOnThreads } from '../../support/in-process.ts';
import { sharedPlane } from '../../support/models.ts';

export const title = 'Fox and Norton: marginal then conditional sampling';

const PAPER = {
  gibbs: '1.6, 22.3, 21.0; 1',
  'one-block': '7.8, 6.7, 7.1; 0.33',
  'mtc-walk': '7.6, 7.8, 7.9; 0.33',
  mtc: '2.1, 5.0, 5.7; 0.46',
};

export async function* checks() {
  // A third party's copy of the picture, with another scale.
  const stored = await sharedPlane('real/jupiter1.tif');
  const brightest = stored.values.reduce((most, value) => Math.max(most, value));
  const jupiter = { ...stored, values: stored.values.map((value) => (255 * value) / brightest) };
  const inputs = {
    image: asImage(jupiter),
    psf: asImage(normalised(centredOn(crop(jupiter, [218, 69, 32, 32]), [16, 16], 33, 33))),
  };
  const run = async (params) => (await solveOnThreads('bayesian-deblur', inputs, { samples: 2, ...params })).metrics;
  const three = (values) => values.map((value) => value.toPrecision(3)).join(', ');
  let last;
  for (const [sampler, paper] of Object.entries(PAPER)) {
    last = await run({ boundary: 'periodic', sampler, steps: 3000 });
    const times = ['gamma', 'delta', 'lambda'].map((name) => last[`${name}AutocorrelationTime`].toFixed(1));
    yield [
      `Jupiter, \`${sampler}\`: autocorrelation times of gamma, delta and lambda; acceptance`,
      paper,
      `${times.join(', ')}; ${last.acceptance.toFixed(2)}`,
    ];
  }
  yield [
    "gamma, delta, lambda, and the L-curve's lambda",
    '0.218, 5.15e-5, 2.37e-4, 5.67e-3',
    three([last.gamma, last.delta, last.lambda, last.cornerLambda]),
  ];
  yield ['lambda with a border', '4.49e-3', three([(await run({})).lambda])];
}
