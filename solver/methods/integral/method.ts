import { solveLinear } from '../../regularization/solve.ts';
import { defineMethod, previewedPlan } from '../method.ts';
import { equationOf } from './equation.ts';
import { outcomeOf } from './outcome.ts';
import { integralParameters } from './parameters.ts';
import { discretise, pose } from './problem.ts';

export const integralMethod = defineMethod({
  id: 'integral-equation',
  title: 'Integral equation',
  purpose: 'Solves a first-kind equation, or a coupled system, whose kernel you type. There is no grid to choose.',
  references: [
    'Alqahtani, Mach and Reichel (2022), Continuous adaptive cross approximation for ill-posed problems with Chebfun',
    'Jozi, Karimi and Khojasteh Salkuyeh (2019), An iterative method to compute minimum norm solutions of ill-posed problems in Hilbert spaces',
    'George and Jidesh (2011), Reconstruction of signals by standard Tikhonov method',
  ],
  inputs: {
    samples: {
      kind: 'table',
      optional: true,
      primary: true,
      help: 'Measured data in place of a formula: s, then the data, and "sigma" if known. For a system, a column for each equation.',
    },
    image: {
      kind: 'image',
      optional: true,
      help: 'Measured data in two dimensions. Its rows and columns divide the ranges of s evenly.',
    },
  },
  params: integralParameters,
  outputs: {
    solution: { kind: 'table', optional: true, help: 'In one dimension: t, and each unknown function.' },
    fit: { kind: 'table', optional: true, help: 'In one dimension: s, the data and the fitted values.' },
    surface: { kind: 'grid', optional: true, help: 'In two dimensions: the solution.' },
    spectrum: { kind: 'table', help: "The singular values, and the data's coefficients." },
  },
  // The density along a line, from the vertical gravity a quarter of its length above it.
  example: () => ({
    inputs: {},
    params: { kernel: '0.25 * (0.0625 + (s-t)^2)^-1.5', truth: 'sin(pi*t) + 0.5*sin(2*pi*t)', addedNoise: 0.01 },
  }),
  plan(inputs, params, context) {
    const equation = equationOf(inputs, params, context);
    const { kernels, samples } = equation.axes[0];
    const isPlane = equation.axes.length > 1;
    // Whether the series resolve the kernel is known only once they are tried, so this is the cost on a mesh.
    const rows = kernels.length * (samples?.nodes.length ?? 3 * params.intervals);
    const columns = kernels[0].length * params.intervals;
    const cost = {
      seconds: (isPlane ? 3 : 0.5) + rows * columns * (2e-6 + 2e-9 * Math.min(rows, columns)),
      bytes: (isPlane ? 3e8 : 3e7) + 100 * rows * columns,
    };
    return previewedPlan(cost, 'Use fewer samples or intervals.', () => {
      const discretisation = discretise(equation, params);
      const posed = pose(equation, discretisation, params, context);
      const solution = solveLinear(posed.problem, posed.settings, context);
      return outcomeOf({ ...discretisation, ...posed, equation, solution }, params.points, context);
    });
  },
});
