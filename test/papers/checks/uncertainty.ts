import { gridOn } from '../../../solver/contract/datasets.ts';
import { GaussianField } from '../../../solver/numerics/gaussian-field.ts';
import { normalVector, seededRandom } from '../../../solver/numerics/random.ts';
import { addScaled, relativeError } from '../../../solver/numerics/vectors.ts';
import { smoothModel } from '../../../solver/seismic/modelling/reshape.ts';
import { modelledData, solveOnThreads } from '../../support/in-process.ts';
import { LAYERED, scanOfOneParameter } from '../../support/layered.ts';
import { publishedModel } from '../../support/models.ts';
import { mean, percent } from '../../support/scores.ts';

export const title = 'Fang, Da Silva, Kuske and Herrmann: uncertainty';

const RML_SAMPLES = 150;

async function* scan() {
  const expected = [
    [100, 'several'],
    [1, 'several'],
    [1e-2, 'one'],
    [1e-4, 'one'],
    [1e-6, 'one'],
    [1e-10, 'none'],
  ];
  const found = await scanOfOneParameter(
    expected.map(([weight]) => weight),
    51,
  );
  for (const [at, [weight, dips]] of expected.entries())
    yield [
      `Minima in v0 at a weight of ${weight}`,
      dips,
      `${found[at].join(', ') || 'none'}`,
      (['none', 'one'][found[at].length] ?? 'several') === dips,
    ];
}

async function* layered() {
  const { start, truth, layout, frequenciesHz, params } = LAYERED;
  // The low frequencies only lead the inversion into the right basin; the posterior is without them.
  const stages = [[1.5, 2], [3, 4], frequenciesHz].map((own) => ({ frequenciesHz: own }));
  const common = { ...params, frequenciesHz, stages };
  const sample = async (model, seed, own) => {
    const shots = await modelledData(
      model,
      layout,
      stages.flatMap((stage) => stage.frequenciesHz),
      { noise: 0.15, seed },
    );
    return solveOnThreads('velocity-uncertainty', { shots, start, truth: model }, { ...common, ...own }, { seed });
  };
  const garto = await sample(truth, 1, { samples: 10_000 });
  const rml = await sample(truth, 1, { sampler: 'rml', samples: RML_SAMPLES });
  const [means, deviations] = ['mean', 'deviation'].map((name) =>
    relativeError(rml.outputs[name].values, garto.outputs[name].values),
  );
  const beyond = Math.sqrt(Math.max(0, deviations ** 2 - 1 / (2 * RML_SAMPLES)));
  yield ['Layers: GARTO against RML, mean', '1.5%; target 3%', percent(means), means <= 0.03];
  yield [
    'Layers: GARTO against RML, deviation',
    '6%; target 15%',
    `${percent(deviations)}; ${percent(beyond)} beyond sampling error`,
    beyond <= 0.15,
  ];

  const moving = await sample(truth, 1, { holdCovariance: false });
  const errors = [garto, moving].map(({ metrics }) => metrics.modelError.toFixed(3));
  yield ["Layers: the peak's model error, with the covariance held and moving", '', errors.join(', ')];

  const field = new GaussianField(start, 650, new Array(31).fill(0.316));
  const shares = [];
  for (let seed = 1; seed <= 8; seed++) {
    const drawn = addScaled(start.values.slice(), 316, field.colour(normalVector(31 * 61, seededRandom(100 + seed))));
    shares.push((await sample(gridOn(start, drawn, 'm/s'), seed, { samples: 1000 })).metrics.truthInBand);
  }
  const inside = mean(shares);
  yield [
    'Eight truths from the prior: nodes in the 95% band',
    '90% to 99%',
    `${percent(inside)} (${shares.map((share) => percent(share, 0)).join(', ')})`,
    inside >= 0.9 && inside <= 0.99,
  ];
}

async function* compass() {
  const truth = await publishedModel('compass');
  const along = (spacingM) => ({ fromXM: 25, toXM: 4025, spacingM, depthM: 12.5 });
  const shots = await modelledData(truth, { sources: along(100), receivers: along(25) }, [2, 3, 4, 5, 6, 8, 10], {
    noise: 0.15,
  });
  const { figures, metrics } = await solveOnThreads(
    'velocity-uncertainty',
    { shots, start: smoothModel(truth, 200, 600), truth },
    { freeSurface: false },
  );
  const kept = figures.find((figure) => figure.title === "Deviation over the prior's").grid.values;
  const fall = (fromM, toM) => 1 - mean(kept.slice((325 * fromM) / 12.5, (325 * toM) / 12.5).filter(Number.isFinite));
  const [shallow, deep] = [fall(0, 1400), fall(1400, 2125)];
  yield ["BG Compass to 10 Hz: the deviation's fall above 1400 m", '10% to 50%', percent(shallow, 0), shallow >= 0.1];
  yield ['The same, beneath', 'under 3%; target far less than above', percent(deep, 0), deep < shallow / 2];
  yield ['The same, truth in the 95% band with the default prior', '', percent(metrics.truthInBand, 0)];
}

export async function* checks() {
  yield* scan();
  yield* layered();
  yield* compass();
}
