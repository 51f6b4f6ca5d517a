import * as z from 'zod';
import { field, positive } from '../../contract/schema.ts';
import { SECTION_SOLVERS } from '../../geophysics/fdem/inversion.ts';

export const fdemParameters = z.strictObject({
  solver: field(z.enum(SECTION_SOLVERS).default('coupled'), {
    title: 'Solver',
    primary: true,
    help: "The first two lower one objective: by steps on the whole section, or by the paper's slower alternation. The last inverts each sounding alone.",
  }),
  strength: field(z.number().min(0.001).max(1000).default(1), {
    title: 'Strength',
    primary: true,
    editor: 'slider',
    help: 'More is sharper and noisier. It divides the weight that was chosen.',
  }),
  depthM: field(positive().optional(), {
    title: 'Depth',
    unit: 'm',
    primary: true,
    derived: 'from the spacings, the height and the skin depth',
    help: 'Of the section. Its last layer goes on below.',
  }),
  inPhase: field(z.boolean().optional(), {
    title: 'Fit the in-phase part',
    primary: true,
    derived: 'yes, if there are several frequencies',
    help: 'That of a meter with one frequency drifts, and is mostly magnetic.',
  }),
  accuracy: field(z.number().min(0).max(1).default(0.03), {
    title: 'Accuracy',
    help: "The share of a usual reading by which a coil's calibration may be off. The data are fitted no closer than that, unless they can be fitted to their scatter along the line.",
  }),
  relativeNoise: field(positive().max(1).optional(), {
    title: 'Relative noise',
    derived: 'unknown',
    help: "Instead: the noise's norm over the data's, alike in every field ratio.",
  }),
  layers: field(z.int().min(3).max(200).default(20), { title: 'Layers', help: 'Under each sounding.' }),
  layerGrowth: field(z.number().min(1).max(2).optional(), {
    title: 'Layer growth',
    derived: 'such that the last is eight times as thick as the first',
    help: "Each layer's thickness over that of the one above.",
  }),
  spacingM: field(positive().optional(), {
    title: 'Spacing',
    unit: 'm',
    derived: 'the usual step between soundings, but for 1000 columns at most',
    help: 'Between the columns of the section, along the path that was walked. Soundings within one are averaged.',
  }),
  keepFlagged: field(z.boolean().default(false), {
    title: 'Keep flagged readings',
    help: 'Fits outliers and negative readings too.',
  }),
  weight: field(positive().optional(), {
    title: 'Weight',
    derived: 'the largest that fits the data to their noise, or nearly as well as any does',
    help: 'Of the penalty, for field ratios and conductivities in S/m.',
  }),
  power: field(z.number().min(0.01).max(2).optional(), {
    title: 'Power',
    derived: "1; for alternating, the paper's 0.1",
    help: 'The q of the penalty on the Laplacian. Small ones allow sharp bends, but break a layer into beads; 2 gives a smooth section.',
  }),
  smoothingSpm: field(positive().optional(), {
    title: 'Smoothing',
    unit: 'S/m',
    derived: 'a fifth of the usual conductivity',
    help: 'A Laplacian below it counts by its square.',
  }),
  lateralWeight: field(positive().max(1000).default(1), {
    title: 'Lateral weight',
    help: 'Of the bends along the line, over those in depth.',
  }),
  startSpm: field(positive().optional(), {
    title: 'Start',
    unit: 'S/m',
    derived: "each sounding's best half-space",
    help: 'A conductivity for the whole section.',
  }),
  iterations: field(z.int().min(1).max(10000).optional(), {
    title: 'Most iterations',
    derived: '12; for alternating 50',
    help: 'At the final weight.',
  }),
  terms: field(z.int().min(0).optional(), {
    title: 'Terms',
    derived: 'for separate, chosen as the weight is; for alternating, 15',
    help: "Of the truncated generalised SVD in a sounding's step.",
  }),
  order: field(z.int().min(1).max(2).default(2), {
    title: 'Order',
    help: 'Of the difference in depth that orders those terms.',
  }),
  positivity: field(z.enum(['active-set', 'halving']).default('active-set'), {
    title: 'Positivity',
    help: "How that step keeps conductivities from turning negative. Halving is the paper's way, and stalls.",
  }),
  coupling: field(positive().optional(), {
    title: 'Coupling',
    derived: "the data's mean curvature",
    help: 'For alternating: how tightly the section is tied to the copy that bears the penalty.',
  }),
});
export type FdemParameters = z.output<typeof fdemParameters>;
