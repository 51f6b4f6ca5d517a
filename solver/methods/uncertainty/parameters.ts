import * as z from 'zod';
import { InputError } from '../../contract/errors.ts';
import { field, positive } from '../../contract/schema.ts';
import type { Inversion } from '../../seismic/inversion/stage.ts';
import { latticeWith } from '../../seismic/uncertainty/prior.ts';
import type { Uncertainty } from '../../seismic/uncertainty/sampling.ts';
import { trendSearch } from '../fwi/lead-in.ts';
import { inversionParameters } from '../fwi/parameters.ts';
import { checkStages } from '../fwi/setup.ts';

const USUAL_DEVIATION = 0.1;
/** In wavelengths at the highest frequency. */
const [USUAL_CORRELATION, USUAL_SPACING] = [0.5, 0.2];
/** The Hessian is dense, and takes the square of the lattice's nodes in memory and time. */
const [USUAL_NODES, MOST_NODES] = [4000, 12_000];
const MOST_VALUES = 50e6;

export const noiseShare = (derived: string): z.ZodOptional<z.ZodNumber> =>
  field(positive().optional(), {
    title: 'Noise level',
    primary: true,
    derived,
    help: "The noise's root mean square over the data's, at each frequency. It is taken to be the same on every trace.",
  });

const roughness = (): z.ZodNumber => z.number().min(0.01).max(10);

export const uncertaintyParameters = z.strictObject({
  samples: field(z.int().min(2).max(100_000).default(200), {
    title: 'Samples',
    primary: true,
    help: '200 give the deviation to 5%.',
  }),
  sampler: field(z.enum(['garto', 'rml']).default('garto'), {
    title: 'Sampler',
    primary: true,
    help: "GARTO samples the Gaussian about the posterior's peak, without a wave solve. Randomised maximum likelihood takes an inversion for each sample, and checks it.",
  }),
  priorDeviationMps: field(positive().optional(), {
    title: 'Prior deviation',
    unit: 'm/s',
    primary: true,
    derived: "10% of the start model's velocity at each node",
    help: 'How far the ground may be from the start model, in its smooth part.',
  }),
  correlationLengthM: field(positive().optional(), {
    title: 'Correlation length',
    unit: 'm',
    primary: true,
    derived: 'half a wavelength at the highest frequency',
    help: 'b in the prior covariance, exp(-distance^2 / (2 b^2)).',
  }),
  noiseShare: noiseShare("from the inversion's residual, by frequency and offset"),
  priorRoughness: field(roughness().default(1), {
    title: 'Prior roughness',
    help: 'The deviation of the part that is independent from one node of the lattice to the next, over that of the smooth part.',
  }),
  deepPriorRoughness: field(roughness().optional(), {
    title: 'Prior roughness at the bottom',
    derived: 'as at the top',
    help: 'The roughness changes evenly with depth, to this.',
  }),
  latticeSpacingM: field(positive().optional(), {
    title: 'Lattice spacing',
    unit: 'm',
    derived: `a fifth of a wavelength, or what gives ${USUAL_NODES} nodes`,
    help: "The unknowns lie on every few of the model's nodes. Finer detail stays as the inversion found it.",
  }),
  penaltyWeight: field(z.number().min(1e-12).default(0.01), {
    title: 'Penalty weight',
    help: "The wave equation's weight, in largest eigenvalues of G G^H. Less allows for more error in the physics, and widens the bands.",
  }),
  holdCovariance: field(z.boolean().default(true), {
    title: 'Hold the covariance',
    help: 'Keeps the covariance that the weak equation adds to the data as it is in the inverted model. Otherwise it moves with the model, as in WRI, and noise biases the peak.',
  }),
  frequenciesHz: field(z.array(positive()).min(1).max(64).optional(), {
    title: 'Frequencies',
    unit: 'Hz',
    derived: "the stages' own, but for those too close to have noise of their own",
    help: 'Those of the posterior, fitted together.',
  }),
  peakIterations: field(z.int().min(0).max(1000).default(15), {
    title: 'Iterations to the peak',
    help: "The most that are taken from the inversion's result to the posterior's peak, and for a sample of RML.",
  }),
  ...inversionParameters.shape,
  trendSearch,
});

/** From the highest down. Frequencies closer than one over the record's length share their noise. */
function independentFrequencies({ stages, survey }: Inversion): number[] {
  const all = [...new Set(stages.flatMap(({ frequenciesHz }) => frequenciesHz))].sort((a, b) => b - a);
  const gapHz = survey.spectrum ? 1 / survey.spectrum.durationS : 0;
  return all.reduce<number[]>((kept, hz) => (kept.length === 0 || kept[0] - hz >= gapHz ? [hz, ...kept] : kept), []);
}

export function setUpUncertainty(inversion: Inversion, params: z.output<typeof uncertaintyParameters>): Uncertainty {
  const { start, stages, typicalMps } = inversion;
  const { frequenciesHz = independentFrequencies(inversion), priorRoughness, samples } = params;
  const stage = { ...stages[stages.length - 1], frequenciesHz, iterations: params.peakIterations, relaxed: true };
  checkStages({ ...inversion, stages: [stage] });
  const wavelengthM = typicalMps / Math.max(...frequenciesHz);
  const nodesWith = (spacingM: number): number => {
    const { z: down, x: across } = latticeWith(start, spacingM);
    return down.count * across.count;
  };
  let { latticeSpacingM: spacingM = USUAL_SPACING * wavelengthM } = params;
  while (params.latticeSpacingM === undefined && nodesWith(spacingM) > USUAL_NODES) spacingM *= 1.05;
  const nodes = nodesWith(spacingM);
  if (nodes > MOST_NODES)
    throw new InputError(
      `latticeSpacingM (${spacingM}) gives ${nodes} unknowns, and ${MOST_NODES} is the limit.`,
      'Raise it.',
    );
  if (nodes * samples > MOST_VALUES)
    throw new InputError(
      `${samples} samples of ${nodes} unknowns are too many to keep.`,
      `Ask for ${Math.floor(MOST_VALUES / nodes)} at most, or raise latticeSpacingM.`,
    );
  return {
    inversion,
    stage,
    samples,
    sampler: params.sampler,
    noiseShare: params.noiseShare,
    penaltyWeight: params.penaltyWeight,
    holdCovariance: params.holdCovariance,
    lattice: latticeWith(start, spacingM),
    deviationMps: start.values.map((velocity) => params.priorDeviationMps ?? USUAL_DEVIATION * velocity),
    correlationLengthM: params.correlationLengthM ?? Number((USUAL_CORRELATION * wavelengthM).toPrecision(3)),
    roughness: [priorRoughness, params.deepPriorRoughness ?? priorRoughness],
  };
}
