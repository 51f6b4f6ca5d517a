import type { CurveFigure, ImageFigure } from './results.ts';

/** A picture's curves at one of its cells. */
export function probedAt(
  { curves, ...labels }: NonNullable<ImageFigure['probe']>,
  cell: number,
  title: string,
): CurveFigure {
  return {
    kind: 'curves',
    title,
    ...labels,
    curves: curves.map((curve) => ({
      ...curve,
      y: Array.from(curve.x, (_, at) => curve.y[cell * curve.x.length + at]),
    })),
  };
}
