import * as z from 'zod';
import { field, positive } from '../../contract/schema.ts';
import { NAME } from '../../numerics/formula/parse.ts';
import { FIT_SOLVERS } from '../../separable/fit/least-squares.ts';
import { formulaList, formulaText } from '../formula-field.ts';

const name = z.string().max(40).regex(NAME, 'is no name: use letters, digits and _');

export const fitParameters = z.strictObject({
  basis: field(formulaList().default(['1', 'x']), {
    title: 'Basis',
    primary: true,
    editor: 'formula',
    help: "Functions of x, such as exp(-a*x). Each gets an amplitude, which needs no start. The table's other columns can be used by name.",
  }),
  start: field(z.record(name, z.number()).default({}), {
    title: 'Start',
    primary: true,
    help: 'A first guess of each parameter that the formulas name.',
  }),
  loss: field(z.enum(['squares', 'huber', 'poisson']).default('squares'), {
    title: 'Loss',
    primary: true,
    help: 'Huber bears outliers. Poisson is for counts.',
  }),
  constraints: field(formulaList(undefined, true).optional(), {
    title: 'Constraints',
    primary: true,
    editor: 'formula',
    derived: 'none',
    help: 'Equations that are linear in the amplitudes, such as a1 + 2*a2 = 1. They may name the parameters too.',
  }),
  bounds: field(z.record(name, z.tuple([z.number(), z.number()])).optional(), {
    title: 'Bounds',
    derived: 'none',
    help: 'The least and the most of any parameter or amplitude. Equal ones hold it.',
  }),
  nonNegative: field(z.boolean().default(false), {
    title: 'Non-negative',
    help: 'Keeps every amplitude at zero or above.',
  }),
  offset: field(formulaText().optional(), {
    title: 'Offset',
    editor: 'formula',
    derived: '0',
    help: 'A term of the model that has no amplitude.',
  }),
  amplitudes: field(z.array(name).optional(), {
    title: 'Amplitudes',
    derived: 'a1, a2 and so on; or c1, c2 where parameters have those names',
    help: 'Their names, in the order of the basis.',
  }),
  absoluteDeviations: field(z.boolean().default(false), {
    title: 'Absolute deviations',
    help: "Takes the table's deviations at their word. Otherwise they are relative, and the residual sets their scale.",
  }),
  huberThreshold: field(positive().optional(), {
    title: 'Huber threshold',
    derived: "1.345 times the residuals' robust deviation",
    help: "Residuals beyond it count linearly. It is in the data's unit, or in deviations if the table has them.",
  }),
  solver: field(z.enum(FIT_SOLVERS).optional(), {
    title: 'Solver',
    derived: 'the better of the first two',
    help: 'For the sum of squares. Other losses, and bounds on amplitudes, go on from its result.',
  }),
  jacobian: field(z.enum(['exact', 'kaufman']).default('exact'), {
    title: 'Jacobian',
    help: "Kaufman's leaves out a term that is small near a good fit.",
  }),
  eliminate: field(z.boolean().default(true), {
    title: 'Eliminate the amplitudes',
    help: 'Without it, all unknowns are searched for at once, which takes longer and goes astray more often.',
  }),
  iterations: field(z.int().min(0).max(1e5).default(500), {
    title: 'Most iterations',
    help: 'With none, only the amplitudes are fitted.',
  }),
});
export type FitParameters = z.output<typeof fitParameters>;
