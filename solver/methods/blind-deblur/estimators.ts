// The ways to estimate a PSF, each as steps from a state that can be saved.
import type { HistoryRow } from '../../contract/results.ts';
import type { BlindProblem } from '../../imaging/blind/palm-blocks.ts';
import { iteratePalm, startPalm, type PalmState, type PalmVariant } from '../../imaging/blind/palm.ts';
import { regularise } from '../../imaging/blind/regularisers.ts';
import { refinePsf, zoomsFor } from '../../imaging/blind/shake.ts';
import { observe, type Exposure } from '../../imaging/deblur/observation.ts';
import { filledIn, planeOf, total, type Plane } from '../../imaging/plane.ts';
import { centredOn, radiusOf } from '../../imaging/psf.ts';
import type { BlindParameters } from './parameters.ts';

export interface Estimate {
  readonly psf: Plane;
  readonly steps: number;
  readonly isDone: boolean;
  readonly row?: HistoryRow;
  /** For the result's metrics. */
  readonly found?: Readonly<Record<string, number>>;
  /** The estimator's own. */
  readonly memory?: unknown;
}

export interface Estimator {
  /** About how many steps it takes, and how long. */
  readonly steps: number;
  readonly seconds: number;
  /** From its own last estimate; at first, from the guess if there is one, with no steps. */
  next(from: Estimate | undefined): Estimate | Promise<Estimate>;
}

/** A grey window of the image. */
export interface Scene {
  readonly window: Plane;
  readonly exposure: Omit<Exposure, 'psf'>;
  readonly side: number;
  readonly params: BlindParameters;
}

/** In pixels. The edges of a sharp picture are this soft too. */
const LEAST_RADIUS = 1.05;

export function shakeEstimator({ window, side, exposure }: Scene, warn: (message: string) => void): Estimator {
  const steps = zoomsFor(side).length;
  return {
    steps,
    seconds: 18e-6 * (window.rows + side) * (window.columns + side),
    next(from) {
      const level = from?.steps ?? 0;
      const psf = refinePsf(window, exposure.noise.deviation, side, level, from?.psf);
      const isDone = level + 1 === steps;
      const isSharp = isDone && radiusOf(psf) < LEAST_RADIUS;
      if (isSharp) warn('No blur is found beyond the size of a pixel.');
      return {
        psf: isSharp ? planeOf(psf, (row, column) => Number(row === side >> 1 && column === row)) : psf,
        steps: level + 1,
        isDone,
      };
    },
  };
}

/** With the time for a pixel in one, in microseconds. */
const PALM_ITERATIONS = { palm: [1000, 0.15], apg: [250, 0.15], mpalm: [100, 1.2], gpam: [20, 8] };
const IMAGE_WEIGHTS = { hypersurface: 0.03, gradient: 0.003, size: 0.001 };
const PALM_STEPS = 20;

export function palmEstimator({ window, side, exposure, params }: Scene, variant: PalmVariant): Estimator {
  const [usual, microseconds] = PALM_ITERATIONS[variant];
  const { estimatorIterations: iterations = usual, imageRegulariser, psfRegulariser } = params;
  const shape = { rows: side, columns: side };
  const {
    blur,
    data: all,
    saturation,
  } = observe(window, { ...exposure, psf: { ...shape, values: new Float64Array(side * side) } });
  const data = all.map((value) => (value < saturation ? value : NaN));
  return {
    steps: Math.min(PALM_STEPS, iterations),
    seconds: 1e-6 * microseconds * iterations * blur.size,
    next(from) {
      const { psf: guess, steps, memory } = from as Estimate;
      const h = centredOn(guess, [guess.rows >> 1, guess.columns >> 1], side, side).values.map((value) =>
        Math.max(0, value),
      );
      const unit = { kind: psfRegulariser, weight: 1, rounding: 0.01 / side };
      const sum = total(h);
      const known = memory as { state: PalmState; psfWeight: number } | undefined;
      const first = h.map((value) => value / sum);
      const psfWeight =
        known?.psfWeight ??
        (params.psfWeight * data.filter(Number.isFinite).length) / 2 / regularise(unit, shape, first)[0];
      const onImage = {
        kind: imageRegulariser,
        weight: params.imageWeight ?? IMAGE_WEIGHTS[imageRegulariser],
        rounding: 1,
      };
      const problem: BlindProblem = {
        domain: blur,
        data,
        psf: shape,
        regularisers: [onImage, { ...unit, weight: psfWeight }],
      };
      let state =
        known?.state ??
        startPalm(problem, [
          filledIn({ rows: blur.rows, columns: blur.columns, values: all }).map((value) => Math.max(0, value)),
          first,
        ]);
      do state = iteratePalm(problem, variant, state);
      while (!state.isSettled && state.iteration < ((steps + 1) * iterations) / PALM_STEPS);
      return {
        psf: { ...shape, values: state.pair[1] },
        steps: steps + 1,
        isDone: state.isSettled || state.iteration >= iterations,
        row: { iteration: state.iteration, objective: state.value },
        memory: { state, psfWeight },
      };
    },
  };
}
