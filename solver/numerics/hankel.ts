// Hankel transforms as sums over wavenumbers that are evenly spaced in their logarithm. The weights are those that are exact
// for a function whose spectrum in that logarithm ends below the sampling's limit (Johansen and Sørensen, 1979).
import { erfc } from './special.ts';
import { vectorOf, type Vector } from './vectors.ts';

/** In the natural logarithm of the wavenumber. */
export const HANKEL_STEP = 0.25;
/** Beyond this product of wavenumber and distance, the weights are negligible. */
export const HANKEL_REACH = 250;

const [TAPER, FREQUENCY_STEP, SHIFT] = [2.2, 0.1, 12];

/** The angle of the gamma function at x + i y, by Stirling's series at a shifted x. */
function gammaAngle(x: number, y: number): number {
  const [size, angle] = [Math.hypot(x + SHIFT, y), Math.atan2(y, x + SHIFT)];
  let sum = (x + SHIFT - 0.5) * angle + y * Math.log(size) - y;
  [1 / 12, -1 / 360, 1 / 1260, -1 / 1680].forEach(
    (term, at) => (sum -= (term * Math.sin((2 * at + 1) * angle)) / size ** (2 * at + 1)),
  );
  for (let at = 0; at < SHIFT; at++) sum -= Math.atan2(y, x + at);
  return sum;
}

/** The integral of f(k) J(k r) over k is the sum of f times these, for a Bessel function of order 0 or 1. */
export function hankelWeights(order: number, wavenumbers: Vector, distance: number): Vector {
  const limit = Math.PI / HANKEL_STEP;
  const frequencies = vectorOf(Math.ceil((limit + 6 * TAPER) / FREQUENCY_STEP), (at) => (at + 0.5) * FREQUENCY_STEP);
  const window = frequencies.map((own) => erfc((own - limit) / TAPER) / 2);
  // The Mellin transform of a Bessel function has a size of one.
  const angles = frequencies.map((own) => own * Math.LN2 + 2 * gammaAngle((order + 1) / 2, own / 2));
  return wavenumbers.map((k) => {
    const place = Math.log(k * distance);
    const sum = frequencies.reduce((all, own, at) => all + window[at] * Math.cos(angles[at] - own * place), 0);
    return (sum * FREQUENCY_STEP) / limit / distance;
  });
}
