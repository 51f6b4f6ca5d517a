// The misfits along a line of models, one model a step.
import { gridOn, tableOf } from '../../contract/datasets.ts';
import type { Figure } from '../../contract/results.ts';
import { summarise } from '../../numerics/statistics.ts';
import type { Vector } from '../../numerics/vectors.ts';
import { openStage, type Inversion } from '../../seismic/inversion/stage.ts';
import { detectFreeSurface } from '../../seismic/inversion/staged-inversion.ts';
import { Likelihood, noiseWeights } from '../../seismic/uncertainty/likelihood.ts';
import type { Context, Outcome, Run } from '../method.ts';

interface Line {
  readonly inversion: Inversion;
  readonly positions: readonly number[];
  readonly weights: readonly number[];
  /** Over the data. */
  readonly noise: number | undefined;
  readonly modelAt: (position: number) => Vector;
}

export interface LineState {
  readonly freeSurface: boolean;
  /** For each position so far: FWI's misfit, then WRI's for each weight. */
  readonly rows: readonly (readonly number[])[];
}

/** Those at the line's ends count too, since a descent may run off there. */
function minimaOf(values: readonly number[]): number {
  return values.filter((value, at) => value < (values[at - 1] ?? Infinity) && value < (values[at + 1] ?? Infinity))
    .length;
}

function outcomeOf({ positions, weights, inversion, modelAt }: Line, { rows, freeSurface }: LineState): Outcome {
  const names = ['FWI', ...weights.map((weight) => `WRI ${weight}`)];
  const columns = names.map((_, column) => rows.map((row) => row[column]));
  const curves = columns.map((values, at) => {
    const { min, max } = summarise(values);
    return { name: names[at], x: positions, y: values.map((value) => (value - min) / (max - min || 1)) };
  });
  const caption = 'The start model is at 0. A descent from there ends in the nearest dip.';
  const { min, max } = summarise([0, 1].flatMap((end) => [...modelAt(end)]));
  const model = (position: number): Figure => ({
    kind: 'image',
    title: `The model at ${position}`,
    palette: 'sequential',
    range: [min, max],
    grid: gridOn(inversion.start, modelAt(position), 'm/s'),
  });
  return {
    stopReason: 'Every model is evaluated.',
    outputs: {
      misfits: tableOf({ position: positions, ...Object.fromEntries(names.map((name, at) => [name, columns[at]])) }),
    },
    settings: { freeSurface, frequenciesHz: inversion.stages[0].frequenciesHz },
    metrics: {
      fwiMinima: minimaOf(columns[0]),
      ...(weights.length > 0 && { wriMinima: minimaOf(columns[names.length - 1]) }),
      bestPosition: positions[columns[0].indexOf(summarise(columns[0]).min)],
    },
    figures: [
      {
        kind: 'curves',
        title: 'Misfit along the line',
        caption,
        xLabel: 'Position',
        yLabel: 'Misfit, from least to most',
        curves,
      },
      ...[0, 1].map(model),
    ],
  };
}

/** Returns the function from a position to its row. Grids and weights are those of the line's slower end, throughout. */
async function openLine(
  { inversion, positions, weights, noise, modelAt }: Line,
  freeSurface: boolean,
  { workers }: Context,
): Promise<(position: number) => Promise<number[]>> {
  const [slower] = [positions[0], positions[positions.length - 1]]
    .map(modelAt)
    .sort((a, b) => summarise(a).mean - summarise(b).mean);
  const open = await openStage(workers, inversion, inversion.stages[0], slower, freeSurface);
  const { objective } = open;
  await objective.value(inversion.start.values);
  const traceWeights = objective.misfits.map((misfit) =>
    noise ? noiseWeights(inversion, misfit, noise) : misfit.weights,
  );
  const likelihood = await Likelihood.open(inversion, open, traceWeights);
  return async (position) => {
    const model = modelAt(position);
    objective.invalidate();
    await objective.value(model);
    const row = [objective.misfit];
    for (const weight of weights) {
      likelihood.setPenaltyWeight(weight);
      const value = await likelihood.value(model);
      row.push(noise ? value + likelihood.logDeterminant : value / traceWeights.length);
    }
    return row;
  };
}

export function startLine(line: Line, context: Context, saved: LineState | undefined): Run<LineState | undefined> {
  const { inversion, positions } = line;
  let state = saved;
  let evaluate: Awaited<ReturnType<typeof openLine>> | undefined;
  return {
    async step() {
      state ??= {
        rows: [],
        freeSurface: inversion.freeSurface ?? (await detectFreeSurface(context.workers, inversion)),
      };
      if (state.rows.length === positions.length) return undefined;
      evaluate ??= await openLine(line, state.freeSurface, context);
      state = { ...state, rows: [...state.rows, await evaluate(positions[state.rows.length])] };
      return {
        fraction: state.rows.length / positions.length,
        label: `model ${state.rows.length}/${positions.length}`,
      };
    },
    save: () => state,
    finish: () => Promise.resolve(outcomeOf(line, state as LineState)),
  };
}
