import { gridOn } from '../../contract/datasets.ts';
import { relativeError, type Vector } from '../../numerics/vectors.ts';
import { byShotAndChannel, outOfPhaseShare } from '../../seismic/inversion/diagnostics.ts';
import type { Inversion } from '../../seismic/inversion/stage.ts';
import { StagedInversion, type DataFit, type InversionState } from '../../seismic/inversion/staged-inversion.ts';
import type { Context, Outcome, Run, Snapshot } from '../method.ts';
import type { InversionCost } from './cost.ts';
import { startPhaseFigure } from './figures.ts';
import { givenStages, inversionOutcome } from './outcome.ts';

/** Unrelated phases would give one half. */
const CYCLE_SKIPPING_SHARE = 0.2;

function warnOfCycleSkipping({ hz, phaseResiduals }: DataFit, { warn }: Context): void {
  const share = outOfPhaseShare(phaseResiduals);
  if (!(share > CYCLE_SKIPPING_SHARE)) return;
  warn(
    `Cycle skipping is likely: at ${hz} Hz the start model puts ${Math.round(100 * share)}% of the traces more than a quarter of a cycle out. ` +
      'Start at a lower frequency, begin with stages of short offsets (maxOffsetM) or early arrivals (dampingPerS), or improve the start model.',
  );
}

function warnOfPoorFit({ hz, phaseResiduals }: DataFit, { warn }: Context): void {
  const share = outOfPhaseShare(phaseResiduals);
  if (share <= CYCLE_SKIPPING_SHARE) return;
  warn(
    `Do not trust this model: at ${hz} Hz it still puts ${Math.round(100 * (share || 1))}% of the traces more than a quarter of a cycle out. ` +
      'Cycles were skipped, or the data hold what an acoustic model cannot explain, such as surface waves; dampingPerS suppresses late arrivals.',
  );
}

/** Opens the first stage, which shows how well the start model fits. */
export async function tryStart(inversion: Inversion, context: Context): Promise<Pick<Outcome, 'settings' | 'figures'>> {
  const staged = new StagedInversion(
    context.workers,
    { ...inversion, relaxation: undefined, simultaneous: undefined, optimiser: 'lbfgs' },
    undefined,
  );
  await staged.step();
  if (!staged.state) throw new Error('The first stage did not open.');
  const { startFit, freeSurface } = staged.state;
  // The methods that relax the problem are for just that.
  if (!inversion.relaxation) warnOfCycleSkipping(startFit, context);
  const residuals = byShotAndChannel(inversion.survey.acquisition, startFit.phaseResiduals, 'degrees');
  return { settings: { freeSurface }, figures: [startPhaseFigure([startFit, residuals])] };
}

/** The stages that are left, and what would otherwise be derived anew from the changed model. */
function carryingOn(inversion: Inversion, { stage, iteration, freeSurface }: InversionState): Snapshot['params'] {
  const { minVelocityMps, maxVelocityMps } = inversion;
  const [current, ...later] = inversion.stages.slice(stage);
  const left = [{ ...current, iterations: current.iterations - iteration }, ...later].filter(
    ({ iterations }) => iterations > 0,
  );
  const stages = givenStages(left.some(({ leadIn }) => !leadIn) ? left : [current]);
  return {
    stages,
    freeSurface,
    minVelocityMps,
    maxVelocityMps,
    minFrequencyHz: null,
    maxFrequencyHz: null,
    ...(inversion.stages[0].trend && { trendSearch: false }),
    ...(inversion.relaxation && { relaxedStages: left.filter(({ relaxed }) => relaxed).length, sweeps: null }),
  };
}

export function startInversion(
  inversion: Inversion,
  truth: Vector | undefined,
  cost: InversionCost,
  context: Context,
  saved: InversionState | undefined,
): Run<InversionState | undefined> {
  const staged = new StagedInversion(context.workers, inversion, saved);
  const { stages } = inversion;
  return {
    async step() {
      const done = await staged.step();
      if (!done || !staged.state) return undefined;
      const { stage, iteration, misfit, measures, velocity } = done;
      if (stage === 0 && iteration === 0 && !inversion.relaxation) warnOfCycleSkipping(staged.state.startFit, context);
      const { frequenciesHz, iterations, trend, relaxed } = stages[stage];
      const frequencyHz = Math.max(...frequenciesHz);
      const before = cost.stageSeconds.slice(0, stage).reduce((sum, seconds) => sum + seconds, 0);
      return {
        fraction: (before + (cost.stageSeconds[stage] * (iteration + 2)) / (iterations + 3)) / cost.seconds,
        label: `stage ${stage + 1}/${stages.length}${trend ? ' (trend)' : relaxed ? ' (relaxed)' : ''}, ${frequencyHz} Hz, misfit ${misfit.toPrecision(3)}`,
        snapshot: { grid: gridOn(inversion.start, velocity, 'm/s'), params: carryingOn(inversion, staged.state) },
        rows: [
          {
            stage: stage + 1,
            iteration,
            frequencyHz,
            misfit,
            ...measures,
            ...(truth && { modelError: relativeError(velocity, truth) }),
          },
        ],
      };
    },
    save: () => staged.save(),
    finish(history) {
      const { state } = staged;
      if (!state?.end) throw new Error('The inversion has not ended.');
      warnOfPoorFit(state.end.fit, context);
      return Promise.resolve(inversionOutcome(inversion, { ...state, end: state.end }, truth, history));
    },
  };
}
