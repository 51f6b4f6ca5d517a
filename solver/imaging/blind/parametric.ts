// A PSF of a known formula as a separable problem: the image is linear, and the formula's numbers are not.
import { filterSpectrum, powerOf } from '../../numerics/fourier-2d.ts';
import { deviationOf, summarise } from '../../numerics/statistics.ts';
import { addScaled, multiply, scale, type Vector } from '../../numerics/vectors.ts';
import type { SeparableModel } from '../../separable/model.ts';
import type { Observation } from '../deblur/observation.ts';
import { addDifferencesAdjoint, differences, filledIn, type Plane } from '../plane.ts';
import { sharpEdges } from './sharp-edges.ts';

/** Of the differences that give the formula's derivatives. */
const NUDGE = 1e-4;
/** In the picture's variance: the price of an edge. */
const EDGE_WEIGHT = 0.02;
/** The penalty's weight away from the edges, and the share of it that is left on them. */
const [FLAT_WEIGHT, LEAST_SHARE] = [1, 1e-3];

/**
 * Weights for the differences that leave sharp edges free, as total variation does. With the same weight everywhere, no
 * blur at all would fit best.
 */
export function edgeWeights({ blur, data }: Observation, psf: Plane): Vector {
  const filled = filledIn({ rows: blur.rows, columns: blur.columns, values: data });
  const variance = deviationOf(data) ** 2 || 1;
  const [down, across] = [0, 1].map(() => new Float64Array(blur.size));
  differences(blur, sharpEdges(blur, filled, blur.transferOf(psf), EDGE_WEIGHT, variance), down, across);
  return down.map((value, at) =>
    Math.sqrt(FLAT_WEIGHT * Math.max(LEAST_SHARE, 1 / (1 + value ** 2 + across[at] ** 2))),
  );
}

/** The rows are the pixels, zero where they were not seen, and then the weighted differences down and across. */
export function parametricModel(
  { blur, data, saturation }: Observation,
  psfAt: (y: Vector) => Plane,
  weights: Vector,
): SeparableModel {
  const { size, fourier, laplacian } = blur;
  const seen = data.map((value) => Number(value < saturation));
  const stiffness = Math.exp(summarise(weights.map((weight) => 2 * Math.log(weight))).mean);
  const rowsOf = (pixels: Vector): Vector => {
    const rows = new Float64Array(3 * size);
    rows.set(multiply(pixels, seen));
    return rows;
  };
  const pixelsOf = (rows: Vector): Vector => multiply(rows.slice(0, size), seen);
  return (y) => {
    const transfer = blur.transferOf(psfAt(y));
    const gains = addScaled(powerOf(transfer), stiffness, laplacian).map((value) => 1 / value);
    const slopes = (): Vector[] =>
      Array.from(y, (value, at) => {
        const [up, down] = [NUDGE, -NUDGE].map((step) => blur.transferOf(psfAt(y.with(at, value + step))));
        return scale(addScaled(up, -1, down), 0.5 / NUDGE);
      });
    return {
      apply(z) {
        const rows = rowsOf(blur.convolve(z, transfer));
        const parts = [rows.subarray(size, 2 * size), rows.subarray(2 * size)] as const;
        differences(blur, z, ...parts);
        for (const part of parts) multiply(part, weights);
        return rows;
      },
      adjoint: (rows) =>
        addDifferencesAdjoint(
          blur,
          blur.convolve(pixelsOf(rows), transfer, true),
          1,
          multiply(rows.slice(size, 2 * size), weights),
          multiply(rows.slice(2 * size), weights),
        ),
      derivatives: (z) => slopes().map((slope) => rowsOf(blur.convolve(z, slope))),
      derivativeAdjoints: (rows) => slopes().map((slope) => blur.convolve(pixelsOf(rows), slope, true)),
      precondition: (z) => fourier.inverse(filterSpectrum(fourier.forward(z), gains)),
    };
  };
}

/** For those rows. */
export function parametricData({ data, saturation }: Observation): Vector {
  const rows = new Float64Array(3 * data.length);
  rows.set(data.map((value) => (value < saturation ? value : 0)));
  return rows;
}
