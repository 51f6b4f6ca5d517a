import * as z from 'zod';
import { field, positive } from '../../contract/schema.ts';
import { DISCRETISATIONS } from '../../regularization/integral/discretise.ts';
import { RULES, SOLVERS, needsSymmetry } from '../../regularization/settings.ts';
import { formulaList, formulaText } from '../formula-field.ts';
import { solverParameters } from '../linear/parameters.ts';

const interval = (
  title: string,
  derived: string,
  help: string,
  primary?: true,
): z.ZodOptional<z.ZodTuple<[z.ZodNumber, z.ZodNumber], null>> =>
  field(
    z
      .tuple([z.number(), z.number()])
      .refine(([from, to]) => from < to, 'does not ascend')
      .optional(),
    { title, derived, help, primary },
  );

const shared = z
  .object(solverParameters)
  .omit({ exponent: true, modification: true, discrepancyPower: true, blockRows: true });

export const integralParameters = z.strictObject({
  kernel: field(formulaList(['s', 't']).default('exp(-s*t)'), {
    title: 'Kernel',
    primary: true,
    editor: 'formula',
    help: 'K(s, t), where the integral of K(s, t) x(t) over t is the data at s. For a system, its entries row by row.',
  }),
  data: field(formulaList(['s', 's2']).optional(), {
    title: 'Data',
    primary: true,
    editor: 'formula',
    derived: 'the samples; without them, the kernel applied to the truth',
    help: 'A formula in s, or one for each equation.',
  }),
  sRange: interval('Range of s', "the samples'; else that of t; else 0 to 1", 'Where the data are.', true),
  tRange: interval('Range of t', 'that of s', 'Where the solution is.', true),
  ...shared.shape,
  solver: field(z.enum(SOLVERS.filter((own) => !needsSymmetry(own) && own !== 'kaczmarz')).default('tikhonov'), {
    title: 'Solver',
    primary: true,
    help: 'Each works in the L2 norms of functions. truncated-svd is the truncated singular value expansion.',
  }),
  rule: field(z.enum(RULES).exclude(['arcangeli', 'power-discrepancy']).optional(), {
    title: 'Rule',
    primary: true,
    derived: 'likelihood; with a noise level, discrepancy',
    help: 'It chooses the weight, the terms or the iterations. All but the first three need the noise level.',
  }),
  volterra: field(z.boolean().default(false), { title: 'Volterra', help: 'The integral runs only over t up to s.' }),
  imaginaryKernel: field(formulaList(['s', 't']).optional(), {
    title: 'Imaginary kernel',
    editor: 'formula',
    derived: 'none',
    help: 'Makes the equation complex. The data, the truth and the solution then list their real parts, and then their imaginary ones.',
  }),
  secondKernel: field(formulaText(['s', 't']).optional(), {
    title: 'Second kernel',
    editor: 'formula',
    derived: 'none',
    help: 'Makes the equation two-dimensional, with this factor along the second axis. The data then have s and s2, and the truth t and t2.',
  }),
  secondSRange: interval('Second range of s', 'as for the first', 'Along the second axis.'),
  secondTRange: interval('Second range of t', 'as for the first', 'Along the second axis.'),
  truth: field(formulaList(['t', 't2']).optional(), {
    title: 'True solution',
    editor: 'formula',
    derived: 'unknown',
    help: 'A known answer, as a formula in t, for the score. Where there are no data, it is modelled to give them.',
  }),
  addedNoise: field(positive().max(10).optional(), {
    title: 'Added noise',
    derived: 'none',
    help: "For trials: a smooth random function with this share of the data's norm is added, and is then the noise level.",
  }),
  noiseWavelength: field(positive().optional(), {
    title: 'Noise wavelength',
    derived: 'a hundredth of the range of s; in two dimensions a twenty-fifth',
    help: 'The shortest in that function.',
  }),
  discretisation: field(z.enum(DISCRETISATIONS).optional(), {
    title: 'Discretisation',
    derived: 'chebyshev, or splines for a kernel that has a kink or a singularity along a line',
    help: "Chebyshev series adapt to the kernel. Simpson's rule is for comparison, and without its weights in the norm gives a saw-tooth.",
  }),
  intervals: field(z.int().min(2).max(2048).multipleOf(2).default(256), {
    title: 'Intervals',
    help: "For splines and Simpson's rule.",
  }),
  tolerance: field(z.number().min(1e-14).max(1e-3).default(1e-13), {
    title: 'Tolerance',
    help: 'The share of the kernel that its series, its crosses and its singular values may leave out.',
  }),
  points: field(z.int().min(2).max(4001).default(401), {
    title: 'Points',
    help: 'At which the solution is written, along each axis.',
  }),
});
export type IntegralParameters = z.output<typeof integralParameters>;
