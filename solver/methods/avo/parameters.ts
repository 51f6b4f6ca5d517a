import * as z from 'zod';
import { field, positive } from '../../contract/schema.ts';
import { REFLECTION_MODELS } from '../../geophysics/avo/reflection.ts';

const three = (each: z.ZodNumber): z.ZodTuple<[z.ZodNumber, z.ZodNumber, z.ZodNumber], null> =>
  z.tuple([each, each, each]);
const inverseGamma = z.tuple([z.number().min(0), positive()]).default([1, 1]);

export const avoParameters = z.strictObject({
  model: field(z.enum(REFLECTION_MODELS).default('exact'), {
    title: 'Reflection model',
    primary: true,
    help: "Zoeppritz's equations, or their series in the contrasts.",
  }),
  velocityRatio: field(z.number().min(0.05).max(0.86).optional(), {
    title: 'Vs / Vp',
    primary: true,
    derived: "the well's, else 0.5",
    help: 'The mean S velocity across the horizon over the mean P velocity.',
  }),
  horizonDepthM: field(z.number().optional(), {
    title: 'Horizon depth',
    unit: 'm',
    primary: true,
    derived: "unknown; for the modelled curves, the well's strongest contrast",
    help: "Where the well meets the horizon. Its contrasts there become the prior's mean.",
  }),
  windowM: field(positive().default(10), {
    title: 'Window',
    unit: 'm',
    help: 'The log is averaged over this much above the horizon, and as much below.',
  }),
  angleMedium: field(z.enum(['upper', 'mean']).default('upper'), {
    title: 'Angles are in',
    help: 'The upper medium, as angles of incidence are; or the mean of the two, as in the paper.',
  }),
  fluxNormalised: field(z.boolean().default(false), {
    title: 'Flux normalised',
    help: "Converted amplitudes are those of the energy flux's root, as in the paper, rather than of the displacement. Their sign is Aki and Richards's; a gain of -1 at import reverses it.",
  }),
  priorContrasts: field(three(z.number().gt(-2).lt(2)).optional(), {
    title: 'Prior contrasts',
    derived: "the well's at the horizon, else those that fit the mean amplitudes",
    help: 'Of P impedance, S impedance and density, each (lower - upper) / mean.',
  }),
  priorDeviations: field(three(positive()).default([0.1, 0.15, 0.04]), {
    title: 'Prior deviations',
    help: 'Of those contrasts. Their common scale is found from the data.',
  }),
  priorCorrelations: field(three(z.number().gt(-1).lt(1)).default([0.5, 0.5, 0.3]), {
    title: 'Prior correlations',
    help: 'P with S impedance, P impedance with density, and S impedance with density.',
  }),
  priorRange: field(z.number().min(0).optional(), {
    title: 'Prior range',
    unit: 'cells',
    derived: "from the amplitudes' own correlation",
    help: 'Over which the contrasts lose their correlation.',
  }),
  noiseDeviations: field(z.array(positive()).min(1).default([0.01]), {
    title: 'Noise deviations',
    help: 'One for all maps, or one for each, the converted ones last. Their common scale is found from the data.',
  }),
  noiseCorrelation: field(z.number().min(0).lt(1).default(0), {
    title: 'Noise correlation',
    help: 'Between any two maps in one cell.',
  }),
  noiseRange: field(z.number().min(0).default(0), {
    title: 'Noise range',
    unit: 'cells',
    help: 'Over which the noise loses its correlation.',
  }),
  rule: field(z.enum(['evidence', 'joint']).default('evidence'), {
    title: 'Damping rule',
    help: "The paper's is joint. With few angles it takes the noise for less than it is, which evidence corrects.",
  }),
  damping: field(positive().optional(), {
    title: 'Damping',
    derived: 'by the rule',
    help: "The noise's variance over the prior's, in the units of their deviations.",
  }),
  noisePrior: field(inverseGamma, {
    title: 'Noise hyperprior',
    help: "The shape and the scale of the inverse gamma prior of the noise's variance.",
  }),
  contrastPrior: field(inverseGamma, { title: 'Contrast hyperprior', help: "Likewise for the prior's variance." }),
  levenbergMarquardt: field(z.boolean().default(false), {
    title: 'Levenberg-Marquardt',
    help: 'Damps the steps with unit covariances, and does not pull towards the prior.',
  }),
  periodic: field(z.boolean().default(false), {
    title: 'Periodic',
    help: "Ties the map's opposite edges together, instead of padding it by a range.",
  }),
  iterations: field(z.int().min(1).max(1000).default(40), { title: 'Most iterations', help: 'Gauss-Newton steps.' }),
  tolerance: field(positive().default(3e-4), {
    title: 'Tolerance',
    help: 'It stops once a step is below this share of the contrasts.',
  }),
  cell: field(z.tuple([z.number(), z.number()]).optional(), {
    title: 'Cell',
    derived: 'that of the strongest gradient',
    help: 'The inline and the crossline whose amplitudes the report plots against the angle.',
  }),
});
export type AvoParameters = z.output<typeof avoParameters>;
