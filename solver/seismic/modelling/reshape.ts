// Cropping, resampling and smoothing of a velocity model. Averages are of slowness, which keeps travel times.
import { axisEnd, gridOn, type Axis, type Grid } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import { SeparableMap, resampling } from '../../numerics/separable.ts';
import { buildRows, type SparseRows } from '../../numerics/sparse-rows.ts';
import { multiply, type Vector } from '../../numerics/vectors.ts';
import { freeNodes } from '../inversion/fixed-zone.ts';

export interface Crop {
  readonly fromXM?: number;
  readonly toXM?: number;
  readonly fromZM?: number;
  readonly toZM?: number;
}

const reciprocal = (values: Vector): Vector => values.map((value) => 1 / value);

/** Keeps the nodes within the limits, at their positions. */
export function cropModel(model: Grid, crop: Crop): Grid {
  const cut = (axis: Axis, from: number = -Infinity, to: number = Infinity): [Axis, number] => {
    const first = Math.max(0, Math.ceil((from - axis.origin) / axis.step - 1e-9));
    const last = Math.min(axis.count - 1, Math.floor((to - axis.origin) / axis.step + 1e-9));
    if (last <= first)
      throw new InputError(
        `params.crop leaves fewer than two nodes in ${axis.label.toLowerCase()}.`,
        `Choose limits between ${axis.origin} and ${axisEnd(axis)} m.`,
      );
    return [{ ...axis, count: last - first + 1, origin: axis.origin + first * axis.step }, first];
  };
  const [z, top] = cut(model.z, crop.fromZM, crop.toZM);
  const [x, left] = cut(model.x, crop.fromXM, crop.toXM);
  const values = new Float64Array(z.count * x.count).map(
    (_, at) => model.values[(top + Math.floor(at / x.count)) * model.x.count + left + (at % x.count)],
  );
  return gridOn({ z, x }, values, model.unit);
}

export function respaced(axis: Axis, step: number): Axis {
  return { ...axis, step, count: Math.max(2, Math.floor((axisEnd(axis) - axis.origin) / step + 1e-9) + 1) };
}

export function resampleModel(model: Grid, stepZM: number, stepXM: number): Grid {
  const axes = { z: respaced(model.z, stepZM), x: respaced(model.x, stepXM) };
  return gridOn(axes, reciprocal(resampling(model, axes, 'linear').apply(reciprocal(model.values))), model.unit);
}

/** Replaces the slowness below the water by a weighted mean of it; `sum` applies the weights. */
function averageBelowWater(model: Grid, sum: (values: Vector) => Vector): Grid {
  const rock = Float64Array.from(freeNodes(model, undefined));
  const [total, weight] = [sum(multiply(reciprocal(model.values), rock)), sum(rock)];
  return { ...model, values: model.values.map((value, at) => (rock[at] ? weight[at] / total[at] : value)) };
}

function gaussianRows({ count, step }: Axis, deviationM: number): SparseRows {
  const reach = Math.floor((4 * deviationM) / step);
  return buildRows(count, (row, add) => {
    for (let node = Math.max(0, row - reach); node <= Math.min(count - 1, row + reach); node++) {
      add(node, node === row ? 1 : Math.exp(-0.5 * (((node - row) * step) / deviationM) ** 2));
    }
  });
}

/** A Gaussian of the given standard deviations. A water layer stays as it is. */
export function smoothModel(model: Grid, deviationZM: number, deviationXM: number): Grid {
  const blur = new SeparableMap(
    gaussianRows(model.z, deviationZM),
    gaussianRows(model.x, deviationXM),
    model.z.count,
    model.x.count,
  );
  return averageBelowWater(model, (values) => blur.apply(values));
}

/** Makes the model vary with depth only. A water layer stays as it is. */
export function averageAlongX(model: Grid): Grid {
  const width = model.x.count;
  return averageBelowWater(model, (values) => {
    const sums = new Float64Array(values.length);
    for (let from = 0; from < values.length; from += width)
      sums.fill(
        values.subarray(from, from + width).reduce((sum, value) => sum + value),
        from,
        from + width,
      );
    return sums;
  });
}
