// Figures of datasets that have no picture of their own.
import { shotAt, shotCount } from '../../solver/contract/acquisition.ts';
import { axisValues, type Acquisition, type Series } from '../../solver/contract/datasets.ts';
import type { CurveFigure } from '../../solver/contract/results.ts';
import { summarise } from '../../solver/contract/summary.ts';
import { withUnit } from '../../solver/contract/wording.ts';

export function seriesFigure(title: string, { time, values }: Series): CurveFigure {
  return {
    kind: 'curves',
    title,
    xLabel: withUnit(time),
    yLabel: 'Amplitude',
    curves: [{ name: title, x: axisValues(time), y: values }],
  };
}

/** Each shot's source, within the span of its receivers. */
export function spreadFigure(acquisition: Acquisition): CurveFigure {
  const spreads = Array.from({ length: shotCount(acquisition) }, (_, shot) =>
    summarise(shotAt(acquisition, shot).receivers.map(({ x }) => x)),
  );
  const band = { low: spreads.map(({ min }) => min), high: spreads.map(({ max }) => max) };
  return {
    kind: 'curves',
    title: 'Sources, and the span of their receivers',
    xLabel: 'Shot',
    yLabel: 'x (m)',
    curves: [{ name: 'Source', x: spreads.map((_, shot) => shot + 1), y: acquisition.sources.x, dots: true, band }],
  };
}
