// How the samplers show their chains.
import type { CurveFigure } from '../contract/results.ts';
import { autocorrelation, autocorrelationTime, gewekeScore, twoSidedP } from '../numerics/sampling/diagnostics.ts';
import { summarise } from '../numerics/statistics.ts';
import type { Vector } from '../numerics/vectors.ts';
import type { Context } from './method.ts';

const [MOST_POINTS, LAGS] = [1000, 50];
const [FEWEST_EFFECTIVE, LARGEST_SCORE] = [20, 4];

/** The chains are named by their metrics, such as "gamma". */
export function chainReport(
  chains: Readonly<Record<string, Vector>>,
  { warn }: Context,
): { metrics: Record<string, number>; figures: CurveFigure[] } {
  const parts = Object.entries(chains).map(([name, chain]) => {
    const time = autocorrelationTime(chain);
    const score = gewekeScore(chain);
    const { mean } = summarise(chain);
    if (chain.length / time < FEWEST_EFFECTIVE || Math.abs(score) > LARGEST_SCORE)
      warn(`The chain of ${name} has not settled. Take more steps.`);
    const steps = Array.from(
      { length: Math.min(MOST_POINTS, chain.length) },
      (_, at) => at * Math.max(1, Math.floor(chain.length / MOST_POINTS)),
    );
    const lags = Array.from({ length: Math.min(LAGS, chain.length >> 1) }, (_, lag) => lag);
    return {
      metrics: [
        [name, mean],
        [`${name}AutocorrelationTime`, time],
        [`${name}GewekeP`, twoSidedP(score)],
      ] as const,
      trace: { name, x: steps, y: steps.map((step) => chain[step] / mean) },
      correlation: { name, x: lags, y: lags.map(autocorrelation(chain)) },
    };
  });
  return {
    metrics: Object.fromEntries(parts.flatMap(({ metrics }) => metrics)),
    figures: [
      {
        kind: 'curves',
        title: 'Chains',
        xLabel: 'Step',
        yLabel: 'Value over its mean',
        curves: parts.map(({ trace }) => trace),
      },
      {
        kind: 'curves',
        title: 'Autocorrelation',
        xLabel: 'Lag',
        yLabel: 'Correlation',
        curves: parts.map(({ correlation }) => correlation),
      },
    ],
  };
}
