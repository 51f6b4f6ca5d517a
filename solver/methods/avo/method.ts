import { InputError } from '../../contract/errors.ts';
import { startAvo, stepAvo, type AvoState } from '../../geophysics/avo/inversion.ts';
import type { Boundary } from '../../geophysics/avo/reflection.ts';
import { defineMethod, previewedPlan, type Context, type Outcome, type Run } from '../method.ts';
import { avoExample } from './example.ts';
import { dampingFigure, outcomeOf } from './outcome.ts';
import { avoParameters, type AvoParameters } from './parameters.ts';
import { setUpAvo, type AvoSetUp } from './problem.ts';
import { modelledCurves, wellOf, type Well } from './well.ts';

type Saved = (AvoState & { readonly steps: number }) | null;
type Part = Omit<Outcome, 'stopReason'>;

function wellPart(well: Well | undefined, boundary: Boundary): Part {
  const settings = { velocityRatio: boundary.ratio };
  if (!well) return { settings, metrics: {}, outputs: {}, figures: [] };
  const { table, figure } = modelledCurves(well, boundary);
  const [pImpedanceAtWell, sImpedanceAtWell, densityAtWell] = well.contrasts;
  return {
    settings,
    metrics: { wellDepthM: well.depthM, pImpedanceAtWell, sImpedanceAtWell, densityAtWell },
    outputs: { modelled: table },
    figures: [figure, well.figure],
  };
}

function startRun(own: AvoSetUp, params: AvoParameters, ofWell: Part, { warn }: Context, saved: Saved): Run<Saved> {
  let state = saved ?? { ...startAvo(own.problem, params), steps: 0 };
  const isSettled = (): boolean => state.steps > 1 && state.change < params.tolerance;
  return {
    step() {
      if (isSettled() || state.steps >= params.iterations) return Promise.resolve(undefined);
      state = { ...stepAvo(own.problem, params, state), steps: state.steps + 1 };
      const { steps, damping, change, objective } = state;
      const fraction = Math.max(
        steps / params.iterations,
        Math.min(0.99, Math.log(change) / Math.log(params.tolerance)),
      );
      return Promise.resolve({
        fraction,
        label: `Step ${steps}`,
        rows: [{ iteration: steps, damping, change, objective }],
      });
    },
    save: () => state,
    finish(history) {
      if (!isSettled()) warn('The contrasts had not settled. Raise "iterations".');
      const { settings, metrics, outputs, figures } = outcomeOf(own, state, history, params);
      return Promise.resolve({
        stopReason: isSettled() ? 'The contrasts and the damping have settled.' : 'The iterations were used up.',
        settings: { ...settings, ...ofWell.settings },
        metrics: { ...metrics, ...ofWell.metrics },
        outputs: { ...outputs, ...ofWell.outputs },
        figures: [...figures, ...ofWell.figures],
      });
    },
  };
}

const map = (help: string): { kind: 'grid'; optional: true; help: string } => ({ kind: 'grid', optional: true, help });

export const avoMethod = defineMethod({
  id: 'avo',
  title: 'AVO inversion',
  purpose:
    "Turns a horizon's amplitudes at several angles into maps of impedance and density contrast, with deviations. From a well alone, it models the amplitudes.",
  references: [
    'Rabben and Ursin (2007), Nonlinear least squares inversion of reflection coefficients using Bayesian regularization',
  ],
  inputs: {
    amplitudes: {
      kind: 'amplitudes',
      optional: true,
      primary: true,
      help: 'PP reflection coefficients: one table by inline and crossline, a map for each angle, or SEG-Y angle stacks with their horizon.',
    },
    converted: {
      kind: 'amplitudes',
      title: 'Converted amplitudes',
      optional: true,
      help: 'PS coefficients likewise, by the angle of the P wave.',
    },
    well: {
      kind: 'log',
      optional: true,
      primary: true,
      help: 'Vp, Vs and density, for the background and the modelled curves.',
    },
    prior: {
      kind: 'table',
      title: 'Prior maps',
      optional: true,
      help: "Inline, crossline and the three contrasts, as in this method's own table.",
    },
  },
  params: avoParameters,
  outputs: {
    contrasts: {
      kind: 'table',
      optional: true,
      help: 'For each cell with amplitudes: the three contrasts, and their posterior deviations.',
    },
    pImpedance: map('Its contrast, by inline and crossline.'),
    pImpedanceDeviation: map('Its posterior deviation.'),
    sImpedance: map('Likewise.'),
    sImpedanceDeviation: map('Likewise.'),
    density: map('Likewise.'),
    densityDeviation: map('Likewise.'),
    modelled: {
      kind: 'table',
      optional: true,
      help: 'With a well: its PP and PS coefficients by each reflection model.',
    },
  },
  convergence: (history) => [dampingFigure(history)],
  example: avoExample,
  plan({ amplitudes, converted, well: log, prior }, given, context) {
    if (!amplitudes && (!log || converted || prior))
      throw new InputError('inputs.amplitudes is missing.', 'Add them; or give a well alone, to model them.');
    const well = log && wellOf(log, given);
    const isTied = given.horizonDepthM !== undefined || !amplitudes;
    const params = {
      ...given,
      priorContrasts:
        given.priorContrasts ?? (well && isTied ? ([...well.contrasts] as [number, number, number]) : undefined),
    };
    const boundary = { ...params, ratio: params.velocityRatio ?? (isTied ? well?.ratio : well?.usualRatio) ?? 0.5 };
    const ofWell = wellPart(well, boundary);
    if (!amplitudes)
      return previewedPlan({ seconds: 0.1, bytes: 1e6 }, 'Use a shorter log.', () => ({
        ...ofWell,
        stopReason: 'The amplitudes at the well were modelled.',
      }));
    const own = setUpAvo({ amplitudes, converted, prior }, params, boundary, context);
    const { cells, data } = own.problem;
    return {
      cost: {
        seconds: 0.3 + 3e-5 * data.length + 1e-5 * cells * own.derived.priorRange,
        bytes: 150 * data.length + 900 * cells,
      },
      toShrink: 'Invert a part of the horizon.',
      settings: { ...own.derived, ...ofWell.settings },
      trial: () => Promise.resolve(ofWell),
      start: (saved?: Saved) => startRun(own, params, ofWell, context, saved ?? null),
    };
  },
});
