import * as z from 'zod';
import { field, positive } from '../../contract/schema.ts';
import { BILINEAR_SOLVERS } from '../../separable/bilinear/solve.ts';
import { formulaList } from '../formula-field.ts';

export const bilinearParameters = z.strictObject({
  taps: field(z.int().min(1).max(1000).optional(), {
    title: 'Taps',
    primary: true,
    derived: "by Schwarz's criterion, up to 96",
    help: "The length of a Hammerstein system's filter.",
  }),
  basis: field(formulaList(['u']).optional(), {
    title: 'Basis',
    primary: true,
    editor: 'formula',
    derived: "powers of u, up to the seventh, by Schwarz's criterion",
    help: 'The functions of the input u that its nonlinearity is a sum of.',
  }),
  delay: field(z.int().min(0).default(0), { title: 'Delay', help: "The first tap's lag, in samples." }),
  solver: field(z.enum(BILINEAR_SOLVERS).default('vpx-newton'), {
    title: 'Solver',
    primary: true,
    help: "Variable projection iterates on the side with the held entry (vpx) or on the other (vpy). The first goes over to Newton's method once its rate is steady.",
  }),
  starts: field(z.int().min(1).max(1000).optional(), {
    title: 'Starts',
    derived: '4, or 1 for a large problem',
    help: 'The best of their fits is kept. The first is uniform on [0, 1], and the others are normal.',
  }),
  sweeps: field(z.int().min(1).max(1000).default(3), {
    title: 'Sweeps',
    help: 'Of alternating least squares, from each start.',
  }),
  iterations: field(z.int().min(0).max(1e5).default(100), { title: 'Most iterations', help: 'For each start.' }),
  tolerance: field(z.number().min(0).default(0), {
    title: 'Tolerance',
    help: "It stops once the gradient's norm over the data's is below this, and anyway when nothing changes.",
  }),
  chooseAgain: field(z.boolean().default(true), {
    title: 'Choose again',
    help: 'Which entry is held at one: after five iterations, and whenever the others outgrow it.',
  }),
  noiseNorm: field(positive().optional(), {
    title: 'Noise norm',
    derived: 'unknown',
    help: "Of the data's error. It gives first-order bounds on the solution's.",
  }),
  operatorNoise: field(positive().optional(), {
    title: 'Operator noise',
    derived: 'none',
    help: "The Frobenius norm of the tensor's error, for those bounds.",
  }),
});
export type BilinearParameters = z.output<typeof bilinearParameters>;
