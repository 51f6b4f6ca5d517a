// What samples of a grid say about one place.
import { bin } from 'd3-array';
import type { Point } from '../../solver/contract/acquisition.ts';
import { axisValues, type Axis, type Ensemble } from '../../solver/contract/datasets.ts';
import { marginalOf, samplesAt, type Marginal } from '../../solver/contract/ensemble.ts';
import type { CurveFigure } from '../../solver/contract/results.ts';
import { formatNumber } from '../../solver/contract/wording.ts';

const indexOn = ({ origin, step }: Axis, at: number): number => Math.round((at - origin) / step);
const placeOn = ({ label, unit }: Axis, at: number): string => `${label} = ${formatNumber(at)} ${unit}`.trim();

/** Down the column of a point, which is on a node. */
export function bandFigure(
  { z, x, unit }: Ensemble,
  marginals: Record<keyof Marginal, Float64Array>,
  point: Point,
): CurveFigure {
  const depths = axisValues(z);
  const down = (values: Float64Array): Float64Array =>
    depths.map((_, row) => values[row * x.count + indexOn(x, point.x)]);
  return {
    kind: 'curves',
    title: `95% band, ${placeOn(x, point.x)}`,
    xLabel: z.unit ? `${z.label} (${z.unit})` : z.label,
    yLabel: unit || 'Value',
    curves: [
      {
        name: 'Mean',
        x: depths,
        y: down(marginals.mean),
        band: { low: down(marginals.low), high: down(marginals.high) },
      },
    ],
  };
}

/** A histogram, as steps. */
export function marginalFigure(ensemble: Ensemble, point: Point): CurveFigure {
  const { z, x, unit } = ensemble;
  const samples = samplesAt(ensemble, indexOn(z, point.z) * x.count + indexOn(x, point.x));
  const { mean, deviation } = marginalOf(samples);
  const bars = bin().thresholds(Math.ceil(2 * Math.cbrt(samples.length)))(samples);
  const edges = bars.flatMap(({ x0 = mean, x1 = mean }) => [x0, x0, x1, x1]);
  const counts = bars.flatMap(({ length }) => [0, length, length, 0]);
  const size = `${formatNumber(Number(mean.toPrecision(4)))} ± ${formatNumber(Number(deviation.toPrecision(2)))} ${unit}`;
  return {
    kind: 'curves',
    title: `${placeOn(z, point.z)}: ${size.trim()}`,
    xLabel: unit || 'Value',
    yLabel: 'Samples',
    curves: [{ name: 'Samples', x: edges, y: counts }],
  };
}
