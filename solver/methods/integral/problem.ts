// An integral equation as a linear problem, in the discretisation that suits its kernel.
import { InputError } from '../../contract/errors.ts';
import { normalVector, seededRandom } from '../../numerics/random.ts';
import { addScaled, evenlySpaced, joined, norm, scale, type Vector } from '../../numerics/vectors.ts';
import type { Family } from '../../regularization/integral/chebyshev.ts';
import { adaptively, onMesh, type Discretised, type Kernel } from '../../regularization/integral/discretise.ts';
import { expansionOf, type Expansion } from '../../regularization/integral/expansion.ts';
import { expandedProblem, plainProblem, type Reduced } from '../../regularization/integral/reduced.ts';
import { smoothNoise, wavesOn } from '../../regularization/integral/smooth-noise.ts';
import type { Interval } from '../../regularization/integral/space.ts';
import type { LinearSettings } from '../../regularization/settings.ts';
import type { LinearProblem } from '../../regularization/standard-form.ts';
import { settingsOf } from '../linear/parameters.ts';
import type { Context } from '../method.ts';
import type { Equation } from './equation.ts';
import type { IntegralParameters } from './parameters.ts';

export interface Discretisation {
  readonly kind: NonNullable<IntegralParameters['discretisation']>;
  readonly axes: readonly Discretised[];
  readonly expansions: readonly Expansion[];
  readonly reduced: Reduced;
}

const [PROBES, WAVES_PER_PIECE, MOST_WAVES] = [33, 2, 1000];
const lengthOf = ([from, to]: Interval): number => to - from;

function wavelengthOf({ axes }: Equation, axis: number, { noiseWavelength }: IntegralParameters): number {
  const length = lengthOf(axes[axis].s);
  return Math.max(length / MOST_WAVES, noiseWavelength ?? length / (axes.length > 1 ? 25 : 100));
}

/** Each function along one axis, at some places on the other. */
function familyOf(functions: readonly Kernel[], axis: number, other: Interval | undefined): Family | undefined {
  const places = other ? [...evenlySpaced(...other, 2 * PROBES + 1).filter((_, at) => at % 2)] : [0];
  if (functions.length === 0) return undefined;
  return (points) =>
    functions.flatMap((own) => places.map((place) => points.map((x) => (axis === 0 ? own(x, place) : own(place, x)))));
}

function byChebyshev(equation: Equation, params: IntegralParameters): Discretisation | undefined {
  const [axes, expansions] = [new Array<Discretised>(), new Array<Expansion>()];
  for (const [axis, operator] of equation.axes.entries()) {
    const other = equation.axes.at(1 - axis);
    const detail = {
      s: familyOf(equation.data, axis, other?.s),
      t: familyOf(equation.truth, axis, other?.t),
      leastPieces: params.addedNoise
        ? lengthOf(operator.s) / wavelengthOf(equation, axis, params) / WAVES_PER_PIECE
        : 1,
    };
    const own = adaptively(operator, detail, params.tolerance);
    const expansion = own && expansionOf(own.rows(), params.tolerance);
    if (!own || !expansion) return undefined;
    if (expansion.rank === 0) throw new InputError('The kernel is zero over these ranges.', 'Check it and them.');
    axes.push(own);
    expansions.push(expansion);
  }
  return { kind: 'chebyshev', axes, expansions, reduced: expandedProblem(expansions[0], expansions[1]) };
}

export function discretise(equation: Equation, params: IntegralParameters): Discretisation {
  const { discretisation = 'chebyshev', intervals, tolerance } = params;
  const adaptive = discretisation === 'chebyshev' && !params.volterra ? byChebyshev(equation, params) : undefined;
  if (adaptive) return adaptive;
  if (params.discretisation === 'chebyshev')
    throw new InputError(
      'The kernel is not of low rank: it has a kink, a jump or a narrow ridge along a line, which Chebyshev series do not resolve.',
      'Set "discretisation": "splines", or leave it out.',
    );
  const kind = params.discretisation ?? 'splines';
  const axes = equation.axes.map((operator) => onMesh(operator, kind, intervals));
  if (axes.length === 1) return { kind, axes, expansions: [], reduced: plainProblem(axes[0].rows()) };
  const [first, second] = axes.map((own) => expansionOf(own.rows(), tolerance));
  if (!first?.rank || !second?.rank)
    throw new InputError('A kernel is zero, or of too high a rank for two dimensions.', 'Use fewer "intervals".');
  return { kind, axes, expansions: [first, second], reduced: expandedProblem(first, second) };
}

/** Of the nearest solution, unknown by unknown. */
export function truthCoordinates(
  { truth }: Equation,
  { axes: [first, second] }: Pick<Discretisation, 'axes'>,
): Vector[] {
  if (!second)
    return truth.flatMap((own) =>
      Array.from(
        first.space.coordinates((t) => own(t, 0)),
        (value) => Float64Array.of(value),
      ),
    );
  const lines = new Map(
    Array.from(first.space.quadrature.nodes, (t) => [t, second.space.coordinates((other) => truth[0](t, other))]),
  );
  const columns = Array.from({ length: second.space.size }, (_, at) =>
    first.space.coordinates((t) => lines.get(t)?.[at] ?? NaN),
  );
  return Array.from(columns[0], (_, row) => Float64Array.from(columns, (column) => column[row]));
}

function exactData(equation: Equation, own: Discretisation): Vector[] {
  const [first, second = { nodes: Float64Array.of(0), roots: Float64Array.of(1) }] = own.axes.map(
    ({ sampling }) => sampling,
  );
  if (equation.sampled) return equation.sampled.map((row) => row.slice());
  if (equation.data.length === 0) return own.reduced.imageOf(own.reduced.unknownsOf(truthCoordinates(equation, own)));
  return equation.data.flatMap((valueAt) =>
    Array.from(first.nodes, (s, row) =>
      second.nodes.map((other, at) => first.roots[row] * second.roots[at] * valueAt(s, other)),
    ),
  );
}

/** White on samples and on a mesh, whose nodes would not resolve a smooth function. */
function noiseLike(
  data: readonly Vector[],
  equation: Equation,
  own: Discretisation,
  params: IntegralParameters,
  seed: number,
): Vector[] {
  const random = seededRandom(seed);
  if (equation.sampled || own.kind !== 'chebyshev') return data.map((row) => normalVector(row.length, random));
  const [first, second = [Float64Array.of(1)]] = own.axes.map(({ sampling }, axis) =>
    wavesOn(sampling, equation.axes[axis].s, wavelengthOf(equation, axis, params)),
  );
  return equation.axes[0].kernels.flatMap(() => smoothNoise(first, second, random));
}

export interface Posed {
  /** In the data's coordinates. */
  readonly data: readonly Vector[];
  readonly problem: LinearProblem;
  readonly settings: LinearSettings;
}

export function pose(
  equation: Equation,
  own: Discretisation,
  params: IntegralParameters,
  { seed }: Pick<Context, 'seed'>,
): Posed {
  const data = exactData(equation, own);
  const count = data.length * data[0].length;
  const added = (params.addedNoise ?? 0) * norm(joined(data));
  if (added > 0) {
    const noise = noiseLike(data, equation, own, params, seed);
    const factor = added / norm(joined(noise));
    data.forEach((row, at) => addScaled(row, 1, scale(noise[at], factor)));
  }
  // Between functions, a deviation is a root mean square over the range.
  const measure = own.axes.reduce(
    (all, { sampling }) => all * norm(sampling.roots) ** 2,
    equation.axes[0].kernels.length,
  );
  const { noiseDeviation, noiseNorm, relativeNoise } = params;
  const level =
    (noiseNorm ?? relativeNoise)
      ? {}
      : noiseDeviation && !equation.sampled
        ? { noiseDeviation: undefined, noiseNorm: noiseDeviation * Math.sqrt(measure) }
        : !noiseDeviation && added > 0 && { noiseNorm: added };
  return {
    data,
    problem: { operator: own.reduced.operator, data: own.reduced.dataOf(data), observations: count },
    settings: settingsOf(
      { ...params, ...level },
      { count, dataNorm: norm(joined(data)), isWhitened: equation.isWhitened },
    ),
  };
}
