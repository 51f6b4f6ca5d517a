import * as z from 'zod';
import { field, positive } from '../../contract/schema.ts';
import { MOST_FREQUENCIES, groundInputs, pointsPerWavelength, waveParameters } from '../wave-parameters.ts';

export const forwardInputs = {
  velocity: { kind: 'velocity', title: 'Model', help: 'The model.' },
  geometry: { kind: 'shots', optional: true, help: 'Shots whose positions and time sampling are taken over.' },
  wavelet: {
    kind: 'series',
    optional: true,
    help: 'The source wavelet. Without it, gathers have a Ricker wavelet and frequency data a unit source.',
  },
  ...groundInputs('velocity'),
} as const;

const line = z.strictObject({
  fromXM: field(z.number().optional(), {
    title: 'From x',
    unit: 'm',
    help: 'The first station.',
    derived: "near the model's left edge",
  }),
  toXM: field(z.number().optional(), {
    title: 'To x',
    unit: 'm',
    help: 'The last station.',
    derived: "near the model's right edge",
  }),
  spacingM: field(positive().optional(), {
    title: 'Spacing',
    unit: 'm',
    help: 'Between stations.',
    derived: 'eight shots; a receiver at every second node',
  }),
  depthM: field(z.number().optional(), {
    title: 'Depth',
    unit: 'm',
    help: 'Of all the stations.',
    derived: 'one node below the top',
  }),
  positionsM: field(
    z
      .array(z.tuple([z.number(), z.number()]))
      .min(1)
      .optional(),
    { title: 'Positions', unit: 'm', help: 'Stations as [x, z], instead of a line.' },
  ),
});

const moving = field(z.boolean().optional(), {
  title: 'Moving spread',
  help: 'x counts from each shot, as for a streamer.',
});

export const forwardParameters = z.strictObject({
  sources: field(line.optional(), {
    title: 'Sources',
    editor: 'sources',
    primary: true,
    help: 'Where the shots are fired.',
    derived: 'spread over the model',
  }),
  receivers: field(line.extend({ moving }).optional(), {
    title: 'Receivers',
    editor: 'receivers',
    primary: true,
    help: 'Where they are recorded.',
    derived: 'spread over the model',
  }),
  freeSurface: field(z.boolean().default(false), {
    title: 'Free surface',
    primary: true,
    help: "Whether the model's top row reflects. Otherwise it absorbs.",
  }),
  peakFrequencyHz: field(positive().optional(), {
    title: 'Peak frequency',
    unit: 'Hz',
    primary: true,
    help: 'Of the Ricker wavelet, which peaks 1.2 periods after time zero.',
    derived: "such that the slowest wavelength spans 12 of the model's nodes",
  }),
  gathers: field(z.boolean().optional(), {
    title: 'Shot gathers',
    help: 'Whether to compute time-domain gathers.',
    derived: 'yes, unless frequenciesHz is given',
  }),
  durationS: field(positive().optional(), {
    title: 'Record length',
    unit: 's',
    primary: true,
    help: 'Of the gathers.',
    derived: 'time for the longest offset and a reflection from the bottom',
  }),
  intervalS: field(z.number().min(1e-7).optional(), {
    title: 'Sample interval',
    unit: 's',
    help: 'Of the gathers.',
    derived: 'a round number that holds the wavelet',
  }),
  noise: field(z.number().nonnegative().default(0), {
    title: 'Noise',
    help: "White noise in the gathers, as a share of the median trace's root mean square.",
  }),
  frequenciesHz: field(z.array(positive()).min(1).max(MOST_FREQUENCIES).optional(), {
    title: 'Frequencies',
    unit: 'Hz',
    help: 'Of the frequency data and the wavefields.',
    derived: "the wavelet's peak",
  }),
  dampingPerS: field(z.number().nonnegative().default(0), {
    title: 'Time damping',
    unit: '1/s',
    help: 'The frequency data and wavefields are those of traces damped by exp(-dampingPerS t).',
  }),
  wavefieldShots: field(z.array(z.int().min(1)).optional(), {
    title: 'Wavefield shots',
    help: 'The shots, counted from 1, whose wavefields are kept.',
    derived: 'the middle one',
  }),
  pointsPerWavelength: pointsPerWavelength(5),
  ...waveParameters,
});

export type ForwardParameters = z.output<typeof forwardParameters>;
