// Fits the numbers of a PSF's formula.
import { edgeWeights, parametricData, parametricModel } from '../../imaging/blind/parametric.ts';
import { observe, type Observation } from '../../imaging/deblur/observation.ts';
import { filledIn, type Plane } from '../../imaging/plane.ts';
import { centredOn, halfWidthOf, psfOf, usualSide, type PsfFormula } from '../../imaging/psf.ts';
import { nelderMead } from '../../numerics/optimise/nelder-mead.ts';
import { clamp } from '../../numerics/statistics.ts';
import { addScaled, norm, relativeError, type Vector } from '../../numerics/vectors.ts';
import { huberLoss, poissonLoss, squares, type Loss } from '../../separable/losses.ts';
import { solveNormal, type SeparableModel } from '../../separable/model.ts';
import { improve, pointAt } from '../../separable/semi-reduced.ts';
import { mixedSteps } from '../../separable/steps.ts';
import {
  SCHEDULES,
  conditioningOf,
  errorBounds,
  projectedStep,
  solveLoosely,
  type Conditioning,
} from '../../separable/variable-projection.ts';
import { formulaOf } from '../deblur/given-psf.ts';
import type { Estimate, Estimator, Scene } from './estimators.ts';

type Key = 'widthPx' | 'angleDeg' | 'aspect' | 'beta';
export type FormulaFit = 'variable-projection' | 'inexact-projection' | 'elimination';

interface Memory {
  readonly y: Vector;
  readonly firstWidthPx: number;
  readonly z?: Vector;
  readonly conditioning?: Conditioning;
}

const USUAL_ITERATIONS = 12;
const INNER = { iterations: 60, tolerance: 1e-5 };
/** From too wide the fit comes down quickly. From too narrow it crawls, since blurred edges then pass for sharp ones. */
const FIRST_WIDENING = 1.3;
/** A step of less than this share of the numbers is the last. */
const SETTLED = 3e-3;
/** In deviations of the noise. */
const HUBER_THRESHOLD = 2;

function keysOf({ psfShape, elliptical }: Scene['params']): Key[] {
  const turned: Key[] = psfShape === 'motion' ? ['angleDeg'] : elliptical ? ['aspect', 'angleDeg'] : [];
  return ['widthPx', ...turned, ...(psfShape === 'moffat' ? (['beta'] as const) : [])];
}

/** The numbers with which the formula comes nearest to a PSF. */
function numbersLike(psf: Plane, keys: readonly Key[], given: PsfFormula): Vector {
  const square = centredOn(psf, [psf.rows >> 1, psf.columns >> 1], psf.rows, psf.rows);
  const errorAt = (y: readonly number[]): number =>
    y.every((value, at) => keys[at] === 'angleDeg' || value > 0.2)
      ? relativeError(psfOf(withNumbers(given, keys, y), psf.rows).values, square.values)
      : Infinity;
  const fits = [0, 45, 90, 135].flatMap((angleDeg) =>
    [1, 3].map((factor) =>
      nelderMead(
        errorAt,
        keys.map((key) => ({ ...given, angleDeg, widthPx: factor * halfWidthOf(psf) })[key]),
        1,
        1e-3,
      ),
    ),
  );
  return Float64Array.from(fits.reduce((best, own) => (errorAt(own) < errorAt(best) ? own : best)));
}

function withNumbers(given: PsfFormula, keys: readonly Key[], y: ArrayLike<number>): PsfFormula {
  return { ...given, ...Object.fromEntries(keys.map((key, at) => [key, y[at]])) };
}

function lossOf(seen: Observation, data: Vector, { params }: Scene): Loss {
  const { loss = seen.gain > 0 ? 'poisson' : 'squares' } = params;
  const plain = squares(data);
  // The offset keeps the mean of an empty pixel above zero.
  const own =
    loss === 'poisson'
      ? poissonLoss(data, seen.gain, Math.max(seen.offset, seen.gain / 10))
      : loss === 'huber'
        ? huberLoss(data, HUBER_THRESHOLD)
        : plain;
  return (predicted, at) => (seen.data[at] < seen.saturation ? own : plain)(predicted, at);
}

export function formulaEstimator(scene: Scene, kind: FormulaFit): Estimator {
  const { window, exposure, params } = scene;
  const { estimatorIterations: iterations = USUAL_ITERATIONS, psfWidthPx } = params;
  const [keys, given] = [keysOf(params), formulaOf(params, psfWidthPx ?? 1)];

  const move = async (
    model: SeparableModel,
    seen: Observation,
    memory: Memory,
    bounds: [number, number][],
    step: number,
  ): Promise<[Memory, Estimate['row']]> => {
    const data = parametricData(seen);
    const design = model(memory.y);
    const { y } = memory;
    if (kind === 'elimination') {
      const least = seen.isNonNegative ? 0 : -Infinity;
      const problem = {
        model,
        loss: lossOf(seen, data, scene),
        yBounds: bounds,
        zBounds: [[least, Infinity] as const],
        steps: mixedSteps(),
        inner: INNER,
        adjustments: 0,
      };
      const z =
        memory.z ??
        filledIn({ rows: seen.blur.rows, columns: seen.blur.columns, values: seen.data }).map((value) =>
          Math.max(least, value),
        );
      const rough = pointAt(problem, y, z, 0);
      const from = (await improve(problem, rough, true)) ?? rough;
      const to = (await improve(problem, from)) ?? from;
      return [{ ...memory, y: to.y, z: to.z }, { objective: to.value }];
    }
    const conditioning =
      kind === 'inexact-projection'
        ? (memory.conditioning ?? (await conditioningOf(design, seen.blur.size, INNER, 3)))
        : undefined;
    const tolerance = conditioning ? SCHEDULES[params.schedule](0.1 / conditioning.condition, step) : 0;
    const loose = conditioning && solveLoosely(design, data, conditioning.norm, tolerance);
    const {
      step: change,
      value,
      gradient,
    } = await projectedStep(design, data, loose?.x ?? (await solveNormal(design, design.adjoint(data), INNER)), INNER);
    const row = {
      objective: value,
      gradient,
      ...(loose && { innerIterations: loose.iterations, errorBound: errorBounds(conditioning, data, tolerance)[0] }),
    };
    return [{ ...memory, conditioning, y: addScaled(change, 1, y).map((own, at) => clamp(own, ...bounds[at])) }, row];
  };

  return {
    steps: iterations,
    seconds: 6e-6 * iterations * (1 + keys.length) * window.values.length,
    async next(from) {
      const { psf: guess, steps } = from as Estimate;
      const first = (): Vector =>
        psfWidthPx === undefined ? numbersLike(guess, keys, given) : Float64Array.from(keys, (key) => given[key]);
      const known = from?.memory as Memory | undefined;
      const guessed = known?.y ?? first();
      const { firstWidthPx = guessed[0], ...rest } = known ?? ({} as Partial<Memory>);
      const { widthRangePx = [firstWidthPx / 3, 2 * firstWidthPx] } = params;
      const y = known ? guessed : guessed.with(0, clamp(FIRST_WIDENING * firstWidthPx, ...widthRangePx));
      const ranges: Record<Key, [number, number]> = {
        widthPx: widthRangePx,
        angleDeg: [-Infinity, Infinity],
        aspect: [0.1, 3],
        beta: [1, 20],
      };
      const side = params.psfSizePx
        ? scene.side
        : Math.min(Math.min(window.rows, window.columns) | 1, usualSide({ ...given, widthPx: widthRangePx[1] }));
      const psfAt = (numbers: Vector): Plane => psfOf(withNumbers(given, keys, numbers), side);
      const seen = observe(window, { ...exposure, psf: psfAt(y) });
      const model = parametricModel(seen, psfAt, edgeWeights(seen, psfAt(y)));
      const [memory, row] = await move(
        model,
        seen,
        { ...rest, y, firstWidthPx },
        keys.map((key) => ranges[key]),
        steps,
      );
      const found = Object.fromEntries(keys.map((key, at) => [key, memory.y[at]]));
      const isSettled =
        norm(memory.y.map((value, at) => (value - y[at]) / (keys[at] === 'angleDeg' ? 60 : y[at]))) < SETTLED;
      return {
        psf: psfAt(memory.y),
        steps: steps + 1,
        isDone: isSettled || steps + 1 === iterations,
        row: { iteration: steps + 1, ...row, ...found },
        found,
        memory,
      };
    },
  };
}
