import { tableOf } from '../../../solver/contract/datasets.ts';
import { equationOf } from '../../../solver/methods/integral/equation.ts';
import { integralParameters } from '../../../solver/methods/integral/parameters.ts';
import { discretise, pose, truthCoordinates } from '../../../solver/methods/integral/problem.ts';
import { lsqrSteps } from '../../../solver/numerics/lsqr.ts';
import { normalVector, seededRandom } from '../../../solver/numerics/random.ts';
import { median, quantile } from '../../../solver/numerics/statistics.ts';
import { addScaled, difference, joined, multiply, norm, vectorOf } from '../../../solver/numerics/vectors.ts';
import { tensorForm, valueOf } from '../../../solver/separable/bilinear/forms.ts';
import { PROBLEMS, draws, mean, normalised, withNoise } from '../../support/classic.ts';
import { EQUATIONS, JOZI, integral } from '../../support/equations.ts';
import { solve } from '../../support/in-process.ts';
import { HAMARIK_RULES, blindRatios, ruleRatios } from '../../support/rule-ratios.ts';

export const title = 'Regularisation, integral equations and bilinear fits';

const listed = (values, digits = 3) => values.map((value) => Number(value.toPrecision(digits))).join(', ');
const within = (values, wanted, factor) =>
  values.every((value, at) => Math.abs(Math.log(value / wanted[at])) <= Math.log(factor));

function* rules() {
  for (const [isSmooth, paper] of [
    [false, [1.22, 1.51, 1.38, 1.19]],
    [true, [3.66, 1.91, 1.57, 1.11]],
  ]) {
    const problems = Object.values(PROBLEMS).map((make) => normalised(make(100), isSmooth));
    const all = problems.flatMap((own) =>
      [1e-3, 1e-4, 1e-5, 1e-6].flatMap((noise) =>
        draws(10, (seed) => ruleRatios(own, noise, seed, HAMARIK_RULES).ratios),
      ),
    );
    const ours = HAMARIK_RULES.map((_, at) => mean(all.map((ratios) => ratios[at])));
    yield [
      `Hämarik's table 1, ${isSmooth ? 'smooth' : 'plain'} solutions: D, MD', ME, MEe, within 15%`,
      listed(paper),
      listed(ours),
      within(ours, paper, 1.15),
    ];
  }
  const problems = Object.values(PROBLEMS).flatMap((make) =>
    [false, true].map((isSmooth) => normalised(make(100), isSmooth)),
  );
  const all = problems.flatMap((own) =>
    [0.1, 1e-2, 1e-3, 1e-4].flatMap((noise) => draws(10, (seed) => blindRatios(own, noise, seed))),
  );
  for (const rule of ['likelihood', 'gcv', 'l-curve']) {
    const ratios = all.map((own) => own[rule]);
    yield [
      `No noise level, \`${rule}\`: error over the least, as median, 9th decile and worst of 800`,
      '',
      listed([0.5, 0.9, 1].map((share) => quantile(ratios, share))),
    ];
  }
}

const TABLES = {
  'truncated-svd': [
    [0.11479, 0.0098653, 0.019939, 0.041005, 0.6028],
    [0.16644, 0.031575, 0.040751, 0.13087, 0.6028],
    [0.34644, 0.075813, 0.066607, 0.15267, 0.61542],
  ],
  tikhonov: [
    [0.1322, 0.01225, 0.015298, 0.044253, 0.60277],
    [0.17067, 0.023124, 0.028708, 0.10998, 0.6034],
    [0.22769, 0.054079, 0.088507, 0.16106, 0.65836],
  ],
};

async function* expansions() {
  let [held, runs] = [0, 0];
  for (const [solver, rows] of Object.entries(TABLES))
    for (const [row, addedNoise] of [1e-3, 1e-2, 1e-1].entries()) {
      const ours = [];
      for (const equation of Object.values(EQUATIONS)) {
        const all = await Promise.all(
          draws(
            51,
            async (seed) =>
              (
                await integral(
                  { ...equation, solver, addedNoise, noiseWavelength: 0.01, safety: 1, points: 2 },
                  {},
                  seed,
                )
              ).metrics,
          ),
        );
        const bounded = all.filter(({ relativeErrorBound }) => relativeErrorBound);
        [held, runs] = [
          held + bounded.filter((own) => own.relativeError <= own.relativeErrorBound).length,
          runs + bounded.length,
        ];
        ours.push(median(all.map(({ relativeError }) => relativeError)));
      }
      const isClose =
        solver !== 'truncated-svd' || row !== 1 || within(ours.toSpliced(3, 1), rows[row].toSpliced(3, 1), 1.05);
      yield [
        `Alqahtani's five equations, \`${solver}\` at a noise of ${addedNoise}: medians of 51`,
        listed(rows[row]),
        listed(ours),
        isClose && within(ours, rows[row], 2),
      ];
    }
  yield ['Their bound on the error holds', 'always', `${held} of ${runs}`, held === runs];
}

/** The least root-mean-square error on the nodes, over LSQR's steps. */
function leastErrors(example, discretisation, deviations) {
  const params = integralParameters.parse({ ...JOZI[example], discretisation });
  const equation = equationOf({}, params, {});
  const own = discretise(equation, params);
  const { problem } = pose(equation, own, params, { seed: 1 });
  const truth = joined(truthCoordinates(equation, own));
  const { roots } = own.axes[0].sampling;
  return deviations.map((deviation) =>
    median(
      draws(deviation ? 201 : 1, (seed) => {
        const [x, errors] = [truth.map(() => 0), []];
        for (const { change } of lsqrSteps(
          problem.operator,
          addScaled(problem.data.slice(), deviation, multiply(normalVector(roots.length, seededRandom(seed)), roots)),
          true,
        ))
          if (
            errors.push(
              norm(difference(addScaled(x, 1, change), truth).map((value, at) => value / roots[at])) /
                Math.sqrt(x.length),
            ) > (deviation ? 12 : 60)
          )
            break;
        return Math.min(...errors);
      }),
    ),
  );
}

function* hilbertLsqr() {
  for (const [example, plain, exact, noisy] of [
    [3, 0.184, 1e-12, [5.82e-4, 5.82e-3]],
    [4, 0.202, 1e-7, [1.03e-2, 3.89e-2]],
  ]) {
    const [sawTooth] = leastErrors(example, 'simpson-unweighted', [0]);
    const [clean, ...rest] = leastErrors(example, 'simpson', [0, 1e-3, 1e-2]);
    const isMet = Math.abs(sawTooth - plain) < 0.002 && clean < exact && within(rest, noisy, 3);
    yield [
      `Jozi's example ${example}: least errors of plain LSQR; and in L2, at a noise of 0, 0.001, 0.01`,
      `${plain}; below ${exact}, ${listed(noisy)}`,
      `${listed([sawTooth])}; ${listed([clean, ...rest])}`,
      isMet,
    ];
  }
}

async function* largeTensor() {
  const random = seededRandom(2);
  const tensor = { kind: 'matrix', rows: 500, columns: 40000, lastAxis: 200, values: normalVector(2e7, random) };
  const exact = valueOf(
    tensorForm(tensor.values, 200, 200),
    [0, 1].map(() => vectorOf(200, random.uniform)),
  );
  const fit = (noise, params) =>
    solve(
      'bilinear-fit',
      { tensor, data: tableOf({ b: withNoise(exact, noise * norm(exact), 1) }) },
      { tolerance: 0.5e-10, iterations: 200, ...params },
    );
  const { metrics } = await fit(0.001, { solver: 'vpx' });
  const conditions = [metrics.xConditionNumber, metrics.yConditionNumber];
  yield [
    "Eldén's 500 x 200 x 200 at a noise of 0.001: iterations; condition numbers",
    '12 at most; 64',
    `${metrics.iterations}; ${listed(conditions, 2)}`,
    metrics.iterations <= 12 && conditions.every((own) => own > 20 && own < 130),
  ];
  const plain = await fit(0.1, { solver: 'vpx', sweeps: 6 });
  const switched = await fit(0.1, { sweeps: 6 });
  const rate = plain.metrics.convergenceFactor;
  const gradients = plain.figures.at(-1).curves[1].y;
  const late = gradients.at(-1) / gradients.at(-2);
  yield [
    "At 0.1: the convergence factor, and `vpx`'s last gradient ratio",
    '0.69, within 0.08 of it',
    listed([rate, late], 2),
    rate > 0.5 && rate < 0.9 && Math.abs(late - rate) < 0.08,
  ];
  yield [
    'Iterations of `vpx` and `vpx-newton`',
    'fewer for the second',
    `${plain.metrics.iterations}, ${switched.metrics.iterations}`,
    switched.metrics.iterations < plain.metrics.iterations,
  ];
}

export async function* checks() {
  yield* rules();
  yield* expansions();
  yield* hilbertLsqr();
  yield* largeTensor();
}
