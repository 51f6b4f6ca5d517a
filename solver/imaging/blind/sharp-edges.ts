// A caricature of the sharp image, with few edges and nothing between them (Xu, Zheng and Jia, 2013). Its edges are steeper
// than the blur would leave them, which keeps an estimate of the PSF from the answer "there is no blur".
import { multiplySpectra, powerOf, type Spectrum } from '../../numerics/fourier-2d.ts';
import type { Vector } from '../../numerics/vectors.ts';
import type { Domain } from '../blur.ts';
import { addDifferencesAdjoint, differences } from '../plane.ts';

/** In the variance: the first squared gradient that counts as an edge, twice over. It is halved until the edges hold so stiffly. */
const [FIRST_THRESHOLD, LAST_STIFFNESS] = [25, 300];

/** Nearly minimises |h * x - data|^2 + weight times `variance` times the number of pixels with a gradient. */
export function sharpEdges(domain: Domain, data: Vector, transfer: Spectrum, weight: number, variance: number): Vector {
  const { fourier, laplacian, size } = domain;
  const [x, power, pulled] = [data.slice(), powerOf(transfer), fourier.forward(data)];
  const down = new Float64Array(size);
  const across = new Float64Array(size);
  const spectrum = new Float64Array(2 * fourier.bins);
  multiplySpectra(pulled, pulled, transfer, true);
  for (let stiffness = (2 * weight) / FIRST_THRESHOLD; stiffness < LAST_STIFFNESS; stiffness *= 2) {
    differences(domain, x, down, across);
    for (let at = 0, least = (weight * variance) / stiffness; at < size; at++)
      if (down[at] * down[at] + across[at] * across[at] < least) down[at] = across[at] = 0;
    fourier.forward(addDifferencesAdjoint(domain, x.fill(0), stiffness, down, across), spectrum);
    for (let bin = 0, at = fourier.bins; bin < fourier.bins; bin++, at++) {
      const gain = 1 / (power[bin] + stiffness * laplacian[bin] + 1e-12);
      spectrum[bin] = gain * (spectrum[bin] + pulled[bin]);
      spectrum[at] = gain * (spectrum[at] + pulled[at]);
    }
    fourier.inverse(spectrum, x);
  }
  return x;
}
