// Estimates the PSF, and then restores the image as if it were known.
import type { CurveFigure, HistoryRow } from '../../contract/results.ts';
import { greyPlane } from '../../imaging/plane.ts';
import { deviationOf } from '../../numerics/statistics.ts';
import { startRestoration, type Restoration, type RestoreState } from '../deblur/run.ts';
import type { Context, Run } from '../method.ts';
import { correctEigenvalues } from './eigenvalues.ts';
import type { Estimate, Estimator } from './estimators.ts';
import type { BlindParameters } from './parameters.ts';

export interface BlindPlan {
  readonly restoration: Omit<Restoration, 'psf'>;
  readonly params: BlindParameters;
  readonly guess: Estimate | undefined;
  /** Each starts from the one before. */
  readonly estimators: readonly Estimator[];
  readonly restoreSeconds: number;
  readonly settings: Readonly<Record<string, unknown>>;
}

export interface BlindState {
  readonly estimator: number;
  readonly estimate: Estimate | undefined;
  readonly restoring?: RestoreState;
}

/** An estimated PSF's errors ring in proportion to the picture's contrast, however little the noise. This share of it is the least weight. */
const WEIGHT_PER_CONTRAST = 0.005;

export const correctsEigenvalues = ({ estimator }: BlindParameters): boolean =>
  estimator === 'lanczos' || estimator === 'spectral';

export function blindConvergence(history: readonly HistoryRow[]): CurveFigure[] {
  return Object.entries({ objective: 'Objective', widthPx: 'Width (px)', innerIterations: 'Inner iterations' })
    .filter(([key]) => history.some((row) => key in row))
    .map(([key, title]) => ({
      kind: 'curves',
      title,
      xLabel: 'Iteration',
      yLabel: title,
      curves: [{ name: title, x: history.map(({ iteration }) => iteration), y: history.map((row) => row[key]) }],
    }));
}

function restorationWith({ restoration }: BlindPlan, { psf }: Estimate): Restoration {
  const contrast = deviationOf(greyPlane(restoration.image).values);
  return {
    ...restoration,
    psf,
    leastWeight:
      (WEIGHT_PER_CONTRAST * contrast) / restoration.exposures[restoration.exposures.length >> 1].noise.deviation,
  };
}

export function startBlind(plan: BlindPlan, context: Context, saved: BlindState | undefined): Run<BlindState> {
  const { estimators, params, restoreSeconds } = plan;
  const secondsOf = (some: readonly Estimator[]): number => some.reduce((sum, own) => sum + own.seconds, 0);
  const seconds = secondsOf(estimators) + restoreSeconds;
  let state = saved ?? { estimator: 0, estimate: plan.guess };
  let restoring: Run<RestoreState> | undefined;
  const restoration = (): Restoration => restorationWith(plan, state.estimate as Estimate);
  return {
    async step() {
      const at = state.estimator;
      if (at === estimators.length) {
        const step = correctsEigenvalues(params)
          ? undefined
          : await (restoring ??= startRestoration(restoration(), context, state.restoring)).step();
        return step && { ...step, fraction: 1 - ((1 - step.fraction) * restoreSeconds) / seconds };
      }
      const estimate = await estimators[at].next(state.estimate);
      state = estimate.isDone
        ? { estimator: at + 1, estimate: { psf: estimate.psf, found: estimate.found, steps: 0, isDone: false } }
        : { estimator: at, estimate };
      const fraction =
        (secondsOf(estimators.slice(0, at)) + (estimators[at].seconds * estimate.steps) / estimators[at].steps) /
        seconds;
      return { fraction, label: `PSF, step ${estimate.steps}`, rows: estimate.row && [estimate.row] };
    },
    save: () => ({ ...state, restoring: restoring?.save() ?? state.restoring }),
    async finish(history) {
      const outcome = (await restoring?.finish(history)) ?? correctEigenvalues(restoration(), params, context);
      return {
        ...outcome,
        settings: { ...plan.settings, ...outcome.settings },
        metrics: { ...outcome.metrics, ...state.estimate?.found },
        figures: [...outcome.figures, ...blindConvergence(history)],
      };
    },
  };
}
