import { shotCount } from '../../contract/acquisition.ts';
import { gridOn, type Acquisition, type Wavefields } from '../../contract/datasets.ts';
import type { Figure } from '../../contract/results.ts';
import { quantile } from '../../numerics/statistics.ts';

/** Three shots along the line, counted from zero. */
export function sampleShots(acquisition: Acquisition): number[] {
  return [...new Set([0.15, 0.5, 0.85].map((share) => Math.floor(share * shotCount(acquisition))))];
}

/** The real part of the middle shot at the last frequency. */
export function fieldFigure(what: string, { z, x, values, shots, frequenciesHz }: Wavefields, caption: string): Figure {
  const [nodes, shot] = [z.count * x.count, shots.length >> 1];
  const first = 2 * nodes * ((frequenciesHz.length - 1) * shots.length + shot);
  const real = new Float64Array(nodes).map((_, node) => values[first + 2 * node]);
  const largest = quantile(real.map(Math.abs), 0.995);
  const title = `${what} of shot ${shots[shot]}, ${frequenciesHz.at(-1)} Hz`;
  return {
    kind: 'image',
    title,
    caption,
    grid: gridOn({ z, x }, real, ''),
    palette: 'diverging',
    range: [-largest, largest],
  };
}
