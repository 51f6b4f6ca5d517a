import * as z from 'zod';
import { field, positive } from '../../contract/schema.ts';
import { ESTIMATORS } from '../../geophysics/fault/rules.ts';

const range = z.tuple([z.number(), z.number()]).refine(([low, high]) => low <= high, 'descends');

export const faultParameters = z.strictObject({
  geometry: field(z.enum(['plane', 'hinged']).default('plane'), {
    title: 'Geometry',
    primary: true,
    help: "One rectangle with any strike, dip and rake; or the paper's two planes, which meet in a hinge from west to east and slip along their dips.",
  }),
  bounds: field(z.record(z.string(), range).optional(), {
    title: 'Bounds',
    primary: true,
    derived: 'any direction, and a position and a size from where the stations moved',
    help: "The least and the most of any of the geometry's numbers, such as strikeDeg or dipDeg, by its name in the results. Equal ones hold it.",
  }),
  components: field(z.enum(['all', 'horizontal']).default('all'), {
    title: 'Components',
    primary: true,
    help: 'Which displacements are fitted.',
  }),
  cells: field(z.tuple([z.int().min(1).max(60), z.int().min(1).max(60)]).optional(), {
    title: 'Cells',
    derived: '10 by 6; for hinged, 20 by 20',
    help: 'Along the strike and down the dip; for hinged, from west to east and from north to south.',
  }),
  regionKm: field(
    z
      .tuple([z.number(), z.number(), z.number(), z.number()])
      .refine(([a, b, c, d]) => a < b && c < d, 'does not ascend')
      .optional(),
    {
      title: 'Region',
      unit: 'km',
      derived: "the stations' extent, and a quarter more on each side",
      help: 'For hinged: its west, east, south and north edges.',
    },
  ),
  origin: field(z.tuple([z.number(), z.number().min(-90).max(90)]).optional(), {
    title: 'Origin',
    unit: 'degrees',
    derived: 'the middle of the motion',
    help: 'The longitude and the latitude at which x and y are zero.',
  }),
  poissonRatio: field(z.number().min(0).max(0.5).default(0.25), {
    title: "Poisson's ratio",
    help: 'Of the half-space.',
  }),
  rigidityGpa: field(positive().default(30), { title: 'Rigidity', unit: 'GPa', help: 'For the moment.' }),
  verticalFactor: field(positive().optional(), {
    title: 'Vertical factor',
    derived: '2.5; for hinged, 1, as in the paper',
    help: "Without sigmas: how many times the horizontal error the vertical one is. The errors' common scale is always found from the data.",
  }),
  smoothing: field(z.enum(['gradient', 'curvature']).optional(), {
    title: 'Smoothing',
    derived: 'the gradient, as in the paper; for hinged, the curvature',
    help: 'What makes slip rough. Under the gradient, a hinged shape that buries the idle part of its region can be likelier than the true one.',
  }),
  logWeight: field(range.optional(), {
    title: 'Log weight',
    derived: 'twelve decades that follow the size of the cells',
    help: "The range of log10 of the weight of the slip's roughness. The paper has -5 to 0. Equal ends hold it.",
  }),
  sampler: field(z.enum(['adaptive', 'multi-proposal']).default('adaptive'), {
    title: 'Sampler',
    help: 'Adaptive Metropolis chains, each on a worker; or rounds of proposals that the workers share.',
  }),
  population: field(z.int().min(20).max(1e5).optional(), {
    title: 'Population',
    derived: 'from 60 to 600, as the cost allows',
    help: 'How many draws from the prior are brought to the posterior, for the chains to start from.',
  }),
  chains: field(z.int().min(1).max(64).optional(), {
    title: 'Chains',
    derived: '8; 4 for a large problem',
    help: 'They are compared, to judge convergence.',
  }),
  steps: field(z.int().min(20).max(1e6).optional(), {
    title: 'Steps',
    derived: 'from 2000 to 8000, as the cost allows',
    help: 'Of each chain. The first half is dropped.',
  }),
  proposals: field(z.int().min(1).max(200).default(20), { title: 'Proposals', help: 'In a round of multi-proposal.' }),
  estimator: field(z.enum(ESTIMATORS).optional(), {
    title: 'Deterministic estimator',
    derived: 'none',
    help: 'For comparison: one shape by a search, in place of the posterior. A pointwise rule chooses a weight for each shape, and is known to drift.',
  }),
  noiseDeviationM: field(positive().optional(), {
    title: 'Noise deviation',
    unit: 'm',
    derived: 'the sigmas',
    help: 'Of the best known component, for the discrepancy estimators.',
  }),
});
export type FaultParameters = z.output<typeof faultParameters>;
