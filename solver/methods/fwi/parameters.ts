import * as z from 'zod';
import { field, positive, velocity } from '../../contract/schema.ts';
import { MISFITS, SOURCE_ESTIMATES } from '../../seismic/inversion/misfit.ts';
import { groundInputs, pointsPerWavelength, waveParameters } from '../wave-parameters.ts';

export const inversionInputs = {
  shots: {
    kind: 'shots',
    help: 'Shot gathers with their geometry, in one file or many; or frequency data as "forward" writes them.',
  },
  start: {
    kind: 'velocity',
    title: 'Start model',
    madeBy: 'build-model',
    help: 'The starting model. The result has its grid.',
  },
  truth: {
    kind: 'velocity',
    title: 'True model',
    optional: true,
    axesOf: 'start',
    help: 'A known answer, used for the error curve and nothing else.',
  },
  wavelet: { kind: 'series', optional: true, help: 'The source wavelet. Without it, the wavelet is estimated.' },
  ...groundInputs('start'),
} as const;

const nonNegative = (): z.ZodNumber => z.number().nonnegative();
const iterations = (): z.ZodOptional<z.ZodInt> => z.int().min(0).max(100_000).optional();

const stage = z.strictObject({
  frequenciesHz: field(z.array(positive()).min(1).max(64), {
    title: 'Frequencies',
    unit: 'Hz',
    help: 'Fitted together.',
  }),
  iterations: field(iterations(), {
    title: 'Iterations',
    help: 'The most that this stage takes.',
    derived: 'as for all stages',
  }),
  dampingPerS: field(nonNegative().optional(), {
    title: 'Time damping',
    unit: '1/s',
    help: 'For this stage.',
    derived: 'as for all stages',
  }),
  maxOffsetM: field(positive().optional(), {
    title: 'Longest offset',
    unit: 'm',
    help: 'For this stage.',
    derived: 'as for all stages',
  }),
});

export const inversionParameters = z.strictObject({
  freeSurface: field(z.boolean().optional(), {
    title: 'Free surface',
    primary: true,
    help: "Whether the model's top row reflects, as the sea or the ground does. Otherwise it absorbs.",
    derived: 'whichever fits the data better at the start',
  }),
  fixedAboveM: field(z.number().optional(), {
    title: 'Fixed above',
    unit: 'm',
    primary: true,
    help: 'Nodes shallower than this keep their starting velocity.',
    derived: "the start model's water layer, if it has one",
  }),
  minVelocityMps: field(velocity().optional(), {
    title: 'Lowest velocity',
    unit: 'm/s',
    primary: true,
    help: 'No node is updated to less.',
    derived: "0.6 of the start model's lowest; 0.9 of it under water",
  }),
  maxVelocityMps: field(velocity().optional(), {
    title: 'Highest velocity',
    unit: 'm/s',
    primary: true,
    help: 'No node is updated to more.',
    derived: "1.5 times the start model's highest",
  }),
  minFrequencyHz: field(positive().optional(), {
    title: 'Lowest frequency',
    unit: 'Hz',
    primary: true,
    help: 'Where the derived stages begin.',
    derived: 'where the signal rises clear of the noise, and the longest offset holds 2.5 wavelengths',
  }),
  maxFrequencyHz: field(positive().optional(), {
    title: 'Highest frequency',
    unit: 'Hz',
    primary: true,
    help: 'Where the derived stages end.',
    derived: "where the signal has faded, or the model's grid ends",
  }),
  stages: field(z.array(stage).min(1).max(1000).optional(), {
    title: 'Stages',
    primary: true,
    help: 'The frequency stages, each starting from the result of the one before.',
    derived: 'overlapping bands from the lowest frequency to the highest',
  }),
  iterations: field(iterations(), {
    title: 'Iterations',
    help: 'The most that a stage takes.',
    derived: 'more for the low, cheap stages',
  }),
  tolerance: field(nonNegative().max(1).default(0.001), {
    title: 'Tolerance',
    help: 'A stage ends early once an iteration gains less than this share of the objective, on average over five.',
  }),
  optimiser: field(z.enum(['lbfgs', 'gauss-newton', 'primal-dual']).default('lbfgs'), {
    title: 'Optimiser',
    help: 'Bounded L-BFGS; truncated Gauss-Newton, which takes fewer and dearer steps; or primal-dual splitting, which takes many fixed ones, and without a TV budget is gradient descent.',
  }),
  innerIterations: field(z.int().min(1).max(1000).default(6), {
    title: 'Inner iterations',
    help: 'Conjugate-gradient steps in each Gauss-Newton step.',
  }),
  misfit: field(z.enum(MISFITS).default('l2'), {
    title: 'Misfit',
    help: 'Least squares; Huber, which forgives outliers; or phase only, for amplitudes that cannot be trusted.',
  }),
  huberThreshold: field(positive().default(1), {
    title: 'Huber threshold',
    help: "Residuals beyond this many times their median at a stage's start count linearly.",
  }),
  sourceEstimate: field(z.enum(SOURCE_ESTIMATES).optional(), {
    title: 'Source estimate',
    help: 'A wavelet for each shot; one for the survey; the given wavelet with a strength for each shot; or the given wavelet as it is.',
    derived: 'shot, or strength when a wavelet is given',
  }),
  minOffsetM: field(nonNegative().optional(), {
    title: 'Shortest offset',
    unit: 'm',
    help: 'Nearer traces are muted; the weight is full from 1.5 times this.',
    derived: "1.5 of each frequency's grid steps",
  }),
  maxOffsetM: field(positive().optional(), {
    title: 'Longest offset',
    unit: 'm',
    help: 'Farther traces are muted.',
    derived: 'no limit',
  }),
  offsetPower: field(z.number().min(-4).max(4).optional(), {
    title: 'Offset weight',
    help: 'Traces are weighted by their offset to this power.',
    derived: "weights that undo the root of the data's own decay with offset",
  }),
  dampingPerS: field(nonNegative().optional(), {
    title: 'Time damping',
    unit: '1/s',
    help: 'Both observed and predicted traces are damped by exp(-dampingPerS t), which favours early arrivals.',
    derived: 'none',
  }),
  rejectNoisyTraces: field(z.boolean().default(true), {
    title: 'Leave out noisy traces',
    help: 'Leaves out traces that are far louder or quieter than their neighbours. Dead traces always are.',
  }),
  illumination: field(z.boolean().default(true), {
    title: 'Illumination preconditioning',
    help: 'Strengthens the update where little energy arrives.',
  }),
  smoothingX: field(nonNegative().max(100).default(0.35), {
    title: 'Gradient smoothing in x',
    unit: 'wavelengths',
    help: "At each stage's highest frequency.",
  }),
  smoothingZ: field(nonNegative().max(100).default(0.04), {
    title: 'Gradient smoothing in depth',
    unit: 'wavelengths',
    help: "At each stage's highest frequency.",
  }),
  smoothness: field(nonNegative().default(0.1), {
    title: 'Smoothness weight',
    help: "Penalises the roughness of the change from the start model, in proportion to each stage's first misfit. 10 is strong.",
  }),
  closeness: field(nonNegative().default(5), {
    title: 'Closeness weight',
    help: 'Penalises the size of the change likewise, and more for a small survey, so that what the data cannot see stays near the start model.',
  }),
  pointsPerWavelength: pointsPerWavelength(5),
  ...waveParameters,
});

export type InversionParameters = z.output<typeof inversionParameters>;
