// An ended inversion as outputs, metrics and the settings that it used.
import { gridOn, tableOf, type Table } from '../../contract/datasets.ts';
import { iterationsIn, type HistoryRow } from '../../contract/results.ts';
import { relativeError, type Vector } from '../../numerics/vectors.ts';
import {
  byShotAndChannel,
  outOfPhaseShare,
  waveletInTime,
  type SourceEstimate,
} from '../../seismic/inversion/diagnostics.ts';
import { nearestOffsetM, stageFrequencies, type Inversion } from '../../seismic/inversion/stage.ts';
import type { InversionState } from '../../seismic/inversion/staged-inversion.ts';
import type { Outcome, OutputDeclaration } from '../method.ts';
import { convergenceFigures, dataFitFigures, modelFigures, sourceFigures } from './figures.ts';

export type EndedInversion = InversionState & Required<Pick<InversionState, 'end'>>;

export const inversionOutputs: Readonly<Record<string, OutputDeclaration>> = {
  velocity: { kind: 'grid', help: "The result in m/s, [z, x] on the start model's grid." },
  wavelet: {
    kind: 'series',
    help: 'The mean source wavelet within the inverted band, if at least four frequencies were fitted.',
  },
  sources: { kind: 'table', help: "Each shot's source spectrum at each stage's frequencies." },
  'phase-misfit-start': {
    kind: 'grid',
    help: "The start model's phase residual in degrees, [shot, receiver], at the first stage's highest frequency.",
  },
  'phase-misfit': {
    kind: 'grid',
    help: "The result's phase residual, at the last stage's highest frequency. NaN marks traces that were not fitted.",
  },
};

function sourceTable(estimates: readonly SourceEstimate[]): Table {
  const column = (cell: (estimate: SourceEstimate, shot: number) => number): number[] =>
    estimates.flatMap((estimate) =>
      Array.from({ length: estimate.sources.length / 2 }, (_, shot) => cell(estimate, shot)),
    );
  return tableOf({
    frequency_hz: column(({ hz }) => hz),
    damping_per_s: column(({ dampingPerS }) => dampingPerS),
    shot: column((_, shot) => shot + 1),
    real: column(({ sources }, shot) => sources[2 * shot]),
    imaginary: column(({ sources }, shot) => sources[2 * shot + 1]),
  });
}

/** As the parameter `stages` would list them. */
export function givenStages(stages: Inversion['stages']): Inversion['stages'] {
  return stages
    .filter(({ leadIn }) => !leadIn)
    .map(({ frequenciesHz, iterations, dampingPerS, maxOffsetM }) => ({
      frequenciesHz,
      iterations,
      dampingPerS,
      maxOffsetM,
    }));
}

export function settingsUsed(inversion: Inversion, freeSurface: boolean | undefined): Record<string, unknown> {
  const { start, free, stages, minVelocityMps, maxVelocityMps, sourceEstimate, ground } = inversion;
  const frequencies = stages
    .flatMap((stage) => stageFrequencies(stage, inversion.pointsPerWavelength))
    .sort((a, b) => a.hz - b.hz);
  const [lowest, highest] = [frequencies[0], frequencies[frequencies.length - 1]];
  return {
    freeSurface,
    minVelocityMps,
    maxVelocityMps,
    sourceEstimate,
    stages: givenStages(inversion.stages),
    precision: inversion.precision,
    minFrequencyHz: lowest.hz,
    maxFrequencyHz: highest.hz,
    qReferenceHz: ground.attenuation?.referenceHz,
    // Under a sloping sea floor, the shallowest node that was updated.
    fixedAboveM: start.z.origin + start.z.step * Math.floor(free.indexOf(1) / start.x.count),
    minOffsetM:
      inversion.minOffsetM ??
      `${nearestOffsetM(inversion, lowest).toFixed(1)} to ${nearestOffsetM(inversion, highest).toFixed(1)}, by frequency`,
  };
}

export function inversionOutcome(
  inversion: Inversion,
  state: EndedInversion,
  truth: Vector | undefined,
  history: readonly HistoryRow[],
): Outcome {
  const { start, survey } = inversion;
  const { end, startFit } = state;
  const velocity = gridOn(start, state.reference, 'm/s');
  const { totalVariation = NaN, tvBudget } = history.at(-1) ?? {};
  const wavelet = waveletInTime(state.sources);
  const [before, after] = [startFit, end.fit].map((fit) =>
    byShotAndChannel(survey.acquisition, fit.phaseResiduals, 'degrees'),
  );
  return {
    stopReason: end.reason,
    outputs: {
      velocity,
      wavelet,
      sources: sourceTable(state.sources),
      'phase-misfit-start': before,
      'phase-misfit': after,
    },
    settings: settingsUsed(inversion, state.freeSurface),
    metrics: {
      ...(truth && {
        modelError: relativeError(velocity.values, truth),
        startModelError: relativeError(start.values, truth),
      }),
      misfit: end.misfit,
      startMisfit: end.startMisfit,
      outOfPhaseShare: outOfPhaseShare(end.fit.phaseResiduals),
      startOutOfPhaseShare: outOfPhaseShare(startFit.phaseResiduals),
      iterations: iterationsIn(history),
      evaluations: state.evaluations,
      ...(state.solves && { solves: state.solves[0] }),
      ...(state.solves && inversion.relaxation && { relaxedSolves: state.solves[1] }),
      ...(tvBudget !== undefined && { totalVariationMps: totalVariation, tvBudgetMps: tvBudget }),
      doublePrecisionFallbacks: state.fallbacks,
      shots: survey.acquisition.sources.x.length,
      tracesUsed: survey.byOffset.length,
      deadTraces: survey.dead,
      noisyTraces: survey.noisy,
    },
    figures: [
      ...modelFigures(inversion, velocity, truth),
      ...convergenceFigures(history),
      ...dataFitFigures(survey.acquisition, [startFit, before], [end.fit, after]),
      ...sourceFigures(inversion, state.sources, wavelet),
    ],
  };
}
