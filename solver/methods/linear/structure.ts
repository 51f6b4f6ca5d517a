// What some solvers and routes ask of the matrix.
import { InputError } from '../../contract/errors.ts';
import { svdOf } from '../../numerics/dense/svd.ts';
import { take, tridiagonalRows, tridiagonalise } from '../../numerics/krylov.ts';
import { normalVector, seededRandom } from '../../numerics/random.ts';
import { difference, dot, norm, vectorOf } from '../../numerics/vectors.ts';
import { needsSymmetry, type LinearSettings } from '../../regularization/settings.ts';
import { isDense } from '../../regularization/solve.ts';
import type { LinearProblem } from '../../regularization/standard-form.ts';

export function requireStructure(problem: LinearProblem, settings: LinearSettings): void {
  const { operator, penalty, scales: [s, t] = [0, 0] } = problem;
  const { solver: name, route } = settings;
  const refuse = (why: string, cure: string = 'Set "solver": "tikhonov".'): never => {
    throw new InputError(`The "solver" ${name} ${why}.`, cure);
  };
  if ((needsSymmetry(name) || name === 'kaczmarz') && (penalty || s !== 0))
    refuse('works on the matrix itself, and so takes no other penalty or scale');
  if (name === 'optimal-implicit' && !isDense(problem, settings))
    refuse('needs the singular vectors, for which this matrix is too large');
  if (s !== t && !isDense(problem, settings))
    throw new InputError(
      'A misfitScale that differs from the noiseScale needs the singular vectors.',
      'Set "route": "svd".',
    );
  if (route === 'fourier' && (!operator.wavelet || penalty || s !== 0))
    throw new InputError(
      'The "route" fourier is for a wavelet, with equal weights and the penalty on the size.',
      'Remove it.',
    );
  if ((route === 'stacked' || route === 'normal-equations') && name !== 'tikhonov') refuse(`has no route "${route}"`);
  if (!needsSymmetry(name)) return;
  const probe = normalVector(operator.columns, seededRandom(1));
  const image = operator.apply(probe);
  if (operator.rows !== operator.columns || norm(difference(image, operator.adjoint(probe))) > 1e-6 * norm(image))
    refuse('needs a symmetric matrix with equal weights, which this is not');
  if (name === 'fractional-lavrentiev') return;
  // The Ritz values come near the least eigenvalue. A negative one has opposite singular vectors.
  const rows = tridiagonalRows(
    take(
      tridiagonalise((x) => operator.apply(x), probe),
      100,
    ),
  );
  const { values, left, right } = svdOf(rows);
  const isNegative = values.some((value, at) => {
    const axis = vectorOf(rows.length, (index) => Number(index === at));
    return value > 1e-6 * values[0] && dot(left.outOf(axis), right.outOf(axis)) < 0.5;
  });
  if (isNegative)
    refuse('needs a matrix without negative eigenvalues, and this has some', 'Set "solver": "fractional-lavrentiev".');
}
