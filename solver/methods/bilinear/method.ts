import { tableOf, type MatrixData, type Table } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import { seededRandom } from '../../numerics/random.ts';
import { maxAbs, norm, vectorOf } from '../../numerics/vectors.ts';
import { tensorForm, valueOf } from '../../separable/bilinear/forms.ts';
import { solveBilinear, type BilinearFit } from '../../separable/bilinear/solve.ts';
import type { BilinearProblem } from '../../separable/bilinear/steps.ts';
import { defineMethod, previewedPlan, type Example } from '../method.ts';
import { vectorIn } from '../table-columns.ts';
import { hammersteinOf } from './hammerstein.ts';
import { outcomeOf } from './outcome.ts';
import { bilinearParameters, type BilinearParameters } from './parameters.ts';

/** In multiplications an iteration. Above it, one start is tried. */
const MOST_SMALL = 2e7;

/** A sensor that saturates, and then rings. */
function example(): Example {
  const random = seededRandom(3);
  const u = vectorOf(600, () => 4 * random.uniform() - 2);
  const filter = vectorOf(12, (lag) => Math.exp(-0.3 * lag) * Math.sin(0.9 * lag + 0.4));
  const y = u.map((_, at) =>
    filter.reduce((sum, tap, lag) => sum + tap * Math.tanh(u[at - lag] ?? 0), 0.05 * random.normal()),
  );
  return { inputs: { data: tableOf({ u, y }) }, params: {} };
}

function tensorProblem({ rows, columns, values, lastAxis }: MatrixData, table: Table): BilinearProblem {
  if (!lastAxis)
    throw new InputError('"tensor" has two axes.', 'Save it with three, as .npy or MAT: the data, x and y.');
  return { form: tensorForm(values, columns / lastAxis, lastAxis), data: vectorIn(table, 'data', rows) };
}

function bestFit(problem: BilinearProblem, params: BilinearParameters, starts: number, seed: number): BilinearFit {
  const random = seededRandom(seed);
  const fits = Array.from({ length: starts }, (_, start) => {
    const [x, y] = problem.form.lengths.map((length) =>
      vectorOf(length, () => (start === 0 ? random.uniform() : random.normal())),
    );
    if (maxAbs(valueOf(problem.form, [x, y])) === 0)
      throw new InputError('The tensor or the input is zero.', 'Check it.');
    return solveBilinear(problem, [x, y], params);
  });
  return fits.reduce((best, fit) =>
    norm(fit.residual) < norm(best.residual) - 1e-12 * norm(problem.data) ? fit : best,
  );
}

export const bilinearMethod = defineMethod({
  id: 'bilinear-fit',
  title: 'Bilinear fit and Hammerstein systems',
  runName: 'Bilinear fit',
  purpose:
    "Finds two vectors that enter the data as a product, such as a sensor's nonlinearity and the filter after it, and says how well each is known.",
  references: [
    'Eldén and Ahmadi-Asl (2018), Solving bilinear tensor least squares problems and application to Hammerstein identification',
  ],
  inputs: {
    data: { kind: 'table', help: "A system's input u and output y, evenly sampled. With a tensor: one column." },
    tensor: { kind: 'matrix', optional: true, primary: true, help: 'Three axes: the data, x and y.' },
  },
  params: bilinearParameters,
  outputs: {
    x: { kind: 'table', help: 'The first vector, or the weights of the basis, with standard errors.' },
    y: { kind: 'table', help: "The second vector, or the filter's taps by lag." },
    fit: { kind: 'table', help: 'The data, the fitted values and their difference.' },
  },
  example,
  plan({ data, tensor }, params, context) {
    if (tensor && (params.basis ?? params.taps))
      throw new InputError(
        'params.basis and params.taps describe a system, and have no use with a tensor.',
        'Remove them.',
      );
    const system = tensor ? undefined : hammersteinOf(data, params);
    const problem = system?.problem ?? tensorProblem(tensor as MatrixData, data);
    const {
      rows,
      lengths: [m, n],
    } = problem.form;
    if (rows < m + n)
      throw new InputError(`${rows} data are too few for ${m + n - 1} unknowns.`, 'Use a smaller model.');
    if (norm(problem.data) === 0) throw new InputError('"data" is all zero.', 'Check it.');
    const work = rows * (2 * (m + n) ** 2 + (tensor ? 3 * m * n : 0));
    const settings = { ...system?.settings, starts: params.starts ?? (work > MOST_SMALL ? 1 : 4) };
    const cost = {
      seconds: 0.2 + 13e-8 * work * settings.starts,
      bytes: 100 * (rows + m + n) * (m + n) + 8 * (tensor?.values.length ?? 0),
    };
    const plan = previewedPlan(cost, 'Use fewer rows or unknowns.', () => ({
      settings,
      ...outcomeOf(problem, system, bestFit(problem, params, settings.starts, context.seed), params, context),
    }));
    return { ...plan, settings };
  },
});
