import * as z from 'zod';
import { InputError } from '../../contract/errors.ts';
import { field, positive } from '../../contract/schema.ts';
import { summarise } from '../../numerics/statistics.ts';
import type { Vector } from '../../numerics/vectors.ts';
import { preciseFor } from '../../seismic/inversion/penalty.ts';
import { onAxes } from '../../seismic/placement.ts';
import { inversionCost } from '../fwi/cost.ts';
import { poorStartExample } from '../fwi/example.ts';
import { inversionInputs, inversionParameters } from '../fwi/parameters.ts';
import { setUpInversion } from '../fwi/setup.ts';
import { defineMethod } from '../method.ts';
import { noiseShare } from '../uncertainty/parameters.ts';
import { TO_SHRINK_WAVES } from '../wave-parameters.ts';
import { startLine, type LineState } from './line.ts';

const params = inversionParameters
  .pick({
    freeSurface: true,
    fixedAboveM: true,
    sourceEstimate: true,
    minOffsetM: true,
    maxOffsetM: true,
    offsetPower: true,
    dampingPerS: true,
  })
  .extend({
    frequenciesHz: field(z.array(positive()).min(1).max(64).optional(), {
      title: 'Frequencies',
      unit: 'Hz',
      primary: true,
      help: 'Fitted together.',
      derived: "those of FWI's first stage",
    }),
    from: field(z.number().default(-1), {
      title: 'From',
      primary: true,
      help: 'The first position on the line. The start model is at 0, and the other one at 1.',
    }),
    to: field(z.number().default(2), { title: 'To', primary: true, help: 'The last position.' }),
    points: field(z.int().min(2).max(2000).default(31), { title: 'Points', help: 'Models along the line.' }),
    penaltyWeights: field(z.array(z.number().min(1e-12)).max(12).default([1e-2, 1e-4]), {
      title: 'Penalty weights',
      primary: true,
      help: 'WRI is evaluated with each, in largest eigenvalues of G G^H in the start model.',
    }),
    noiseShare: noiseShare("none; with it, WRI's curves are negative log-likelihoods, log-determinant included"),
    ...inversionParameters.pick({ pointsPerWavelength: true, q: true, qReferenceHz: true, precision: true }).shape,
  });

/** Without another model, the line's step is this share of the start's velocity. */
const USUAL_STEP = 0.1;

const { shots, start, wavelet, density, q } = inversionInputs;

export const landscapeMethod = defineMethod({
  id: 'misfit-landscape',
  title: 'Misfit landscape',
  runName: 'Landscape',
  purpose: 'Plots the misfits of FWI and WRI along a line of models, to show where each would get stuck.',
  references: [
    'Fang, Da Silva, Kuske and Herrmann (2018), Uncertainty quantification for inverse problems with weak PDE-constraints',
  ],
  inputs: {
    shots,
    start: { ...start, help: 'The model at position 0.' },
    other: {
      kind: 'velocity',
      title: 'Other model',
      optional: true,
      axesOf: 'start',
      help: 'The model at position 1. Without it, that is the start made 10% faster.',
    },
    wavelet,
    density,
    q,
  },
  params,
  outputs: { misfits: { kind: 'table', help: "At each position, FWI's misfit and WRI's for each weight." } },
  async example(context) {
    const { shots: gathers, start: poor, truth } = (await poorStartExample(context)).inputs;
    return {
      inputs: { shots: gathers, start: poor, other: truth },
      params: { frequenciesHz: [7], from: -0.3, to: 2, points: 47 },
    };
  },
  plan(inputs, { frequenciesHz, from, to, points, penaltyWeights: weights, noiseShare: noise, ...common }, context) {
    const stages = frequenciesHz && [{ frequenciesHz }];
    const plain = setUpInversion(
      { ...inputs, truth: undefined },
      inversionParameters.parse({ ...common, stages }),
      context,
    );
    const inversion = preciseFor({ ...plain, stages: plain.stages.slice(0, 1) }, weights);
    const other = inputs.other && onAxes(inputs.other, inputs.start, 'other');
    const modelAt = (position: number): Vector =>
      plain.start.values.map(
        (value, node) => value + plain.free[node] * position * (other ? other[node] - value : USUAL_STEP * value),
      );
    const slowestMps = Math.min(...[from, to].map((end) => summarise(modelAt(end)).min));
    if (slowestMps < 0.2 * plain.slowestMps)
      throw new InputError(
        `Between "from" and "to" the velocity falls to ${Math.round(slowestMps)} m/s.`,
        'Shorten the line.',
      );
    const positions = Array.from({ length: points }, (_, at) =>
      Number((from + ((to - from) * at) / (points - 1)).toPrecision(12)),
    );
    const evaluations = { ...inversion.stages[0], relaxed: true, iterations: (points * (weights.length + 0.2)) / 1.5 };
    return {
      cost: inversionCost(
        { ...inversion, slowestMps, stages: [evaluations], relaxation: { kind: 'penalty', weights: [1, 1] } },
        context.workers.size,
      ),
      toShrink: TO_SHRINK_WAVES,
      settings: { frequenciesHz: inversion.stages[0].frequenciesHz },
      start: (saved: LineState | undefined) =>
        startLine({ inversion, positions, weights, noise, modelAt }, context, saved),
    };
  },
});
