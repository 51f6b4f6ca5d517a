import { tableOf } from '../../contract/datasets.ts';
import type { CurveFigure } from '../../contract/results.ts';
import { summarise } from '../../numerics/statistics.ts';
import { addScaled, evenlySpaced, multiply, norm, scale, type Vector } from '../../numerics/vectors.ts';
import { conditioningOf, errorBounds } from '../../separable/bilinear/conditioning.ts';
import type { Side } from '../../separable/bilinear/forms.ts';
import type { BilinearFit } from '../../separable/bilinear/solve.ts';
import type { BilinearProblem } from '../../separable/bilinear/steps.ts';
import { fitFigures } from '../linear/figures.ts';
import type { Context, Outcome } from '../method.ts';
import type { Hammerstein } from './hammerstein.ts';
import type { BilinearParameters } from './parameters.ts';

/** A side whose standard errors are more than this share of it draws a warning. */
const LOST = 0.5;

function nonlinearityFigure({ input, basis }: Hammerstein, weights: Vector): CurveFigure {
  const { min, max } = summarise(input);
  const x = evenlySpaced(min, max, 300);
  const y = x.map((u) => basis.reduce((sum, { at }, index) => sum + weights[index] * at([u]), 0));
  return {
    kind: 'curves',
    title: 'Nonlinearity',
    caption: "Its scale and the filter's are known only as a product.",
    xLabel: 'Input',
    yLabel: 'Into the filter',
    curves: [{ name: 'Nonlinearity', x, y }],
  };
}

export function outcomeOf(
  { form, data }: BilinearProblem,
  system: Hammerstein | undefined,
  fit: BilinearFit,
  { noiseNorm, operatorNoise, delay }: BilinearParameters,
  { warn }: Context,
): Omit<Outcome, 'settings'> {
  const { pair, residual, history, held } = fit;
  const conditioning = conditioningOf(form, fit);
  const deviation = norm(residual) / Math.sqrt(form.rows - pair[0].length - pair[1].length + 1);
  const sides = pair.map((value, side) => ({
    index: value.map((_, at) => at + (system && side === 1 ? delay : 1)),
    value,
    standardError: scale(conditioning.deviations[side], deviation),
  }));
  const titles = system ? ['Weights of the basis', 'Filter'] : ['x', 'y'];
  sides.forEach(({ value, standardError }, side) => {
    const effects = Float64Array.from(form.columns(side as Side, pair[1 - side]), norm);
    if (!(norm(multiply(effects.slice(), standardError)) <= LOST * norm(multiply(effects, value))))
      warn(
        `${titles[side]}: the standard errors are about as large as the values. ${system ? 'Drive the input over a wider range, or use a smaller model.' : 'The data hardly fix this side.'}`,
      );
  });
  if (!fit.isConverged) warn('The fit had not converged. Raise "iterations", or choose another solver.');
  const rows = data.map((_, at) => (system?.input.length ?? data.length) - data.length + at + 1);
  const fitted = addScaled(residual.slice(), 1, data);
  const [ofX, ofY] = sides.map(({ index, value, standardError }, side): CurveFigure => {
    const band = { low: addScaled(value.slice(), -2, standardError), high: addScaled(value.slice(), 2, standardError) };
    return {
      kind: 'curves',
      title: titles[side],
      caption: `With two standard errors.${side === held.side ? ` The value at ${index[held.index]} is held at one.` : ''}`,
      xLabel: system && side === 1 ? 'Lag (samples)' : 'Entry',
      yLabel: 'Value',
      curves: [{ name: titles[side], x: index, y: value, band }],
    };
  });
  const curve = (name: string, key: 'residual' | 'gradient'): CurveFigure['curves'][0] => ({
    name,
    x: [...history.keys()],
    y: history.map((row) => row[key]),
  });
  const metrics = {
    relativeResidual: norm(residual) / norm(data),
    residualDeviation: deviation,
    xConditionNumber: conditioning.conditions[0],
    yConditionNumber: conditioning.conditions[1],
    convergenceFactor: conditioning.convergenceFactor,
    smallResidualRatio: conditioning.smallResidual,
    iterations: history.length - 1,
    [held.side === 0 ? 'xEntryHeld' : 'yEntryHeld']: held.index + 1,
    ...((noiseNorm ?? operatorNoise) && errorBounds(conditioning, fit, noiseNorm ?? 0, operatorNoise ?? 0)),
  };
  return {
    stopReason: fit.isConverged ? 'No step improves the fit any further.' : 'The iterations were used up.',
    metrics: Object.fromEntries(Object.entries(metrics).filter(([, value]) => Number.isFinite(value))),
    outputs: {
      x: tableOf(sides[0]),
      y: tableOf(sides[1]),
      fit: tableOf({ row: rows, data, fitted, residual: residual.map((value) => -value) }),
    },
    figures: [
      ...(system ? [nonlinearityFigure(system, pair[0]), ofY, ofX] : [ofX, ofY]),
      ...fitFigures(rows, 'Row', data, fitted),
      {
        kind: 'curves',
        title: 'Convergence',
        xLabel: 'Iteration',
        yLabel: "Over the data's norm",
        logY: true,
        curves: [curve('Residual', 'residual'), curve('Gradient', 'gradient')],
      },
    ],
  };
}
