// Special functions, to about fourteen digits.
import { rootBetween } from './roots.ts';

const ROOT_PI = Math.sqrt(Math.PI);
/** Below it, the series of erf; above, the continued fraction of erfc. */
const SERIES_END = 1.5;

export function erf(x: number): number {
  if (!(Math.abs(x) < SERIES_END)) return Math.sign(x) * (1 - erfc(Math.abs(x)));
  let sum = 0;
  for (let term = x, k = 3; Math.abs(term) > 1e-17 * Math.abs(sum); term *= (2 * x * x) / k, k += 2) sum += term;
  return (2 / ROOT_PI) * Math.exp(-x * x) * sum;
}

export function erfc(x: number): number {
  return x >= SERIES_END ? Math.exp(-x * x) * erfcx(x) : x <= -SERIES_END ? 2 - erfc(-x) : 1 - erf(x);
}

/** exp(x^2) erfc(x), which does not underflow. */
export function erfcx(x: number): number {
  if (!(x >= SERIES_END)) return Math.exp(x * x) * erfc(x);
  let fraction = x;
  for (let k = Math.ceil(12 + 220 / (x * x)); k > 0; k--) fraction = x + k / 2 / fraction;
  return 1 / (ROOT_PI * fraction);
}

/** For a positive x, by Stirling's series. */
export function logGamma(x: number): number {
  if (x < 15) return logGamma(x + 1) - Math.log(x);
  const series = [1 / 1188, -1 / 1680, 1 / 1260, -1 / 360, 1 / 12].reduce((sum, term) => sum / (x * x) + term) / x;
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + series;
}

/** Of a small whole order. Bessel's integral by the midpoint rule, which is exact for it; or Hankel's expansion. */
export function besselJ(order: number, x: number): number {
  const size = Math.abs(x);
  let sum = 0;
  if (size < 25) {
    for (let angle = Math.PI / 64; angle < Math.PI; angle += Math.PI / 32)
      sum += Math.cos(order * angle - x * Math.sin(angle));
    return sum / 32;
  }
  for (let k = 0, term = 1; k < 20; k++, term *= (4 * order * order - (2 * k - 1) ** 2) / (8 * k * size))
    sum += term * Math.cos(size + (Math.PI / 2) * (k - order - 0.5));
  return Math.sign(x) ** order * Math.sqrt(2 / (Math.PI * size)) * sum;
}

/** Student's t that is exceeded in size with a chance of 5%. */
export function studentFactor(freedom: number): number {
  const n = Math.max(1, Math.min(2000, Math.round(freedom)));
  // With t = sqrt(n) tan(angle), the density is a power of the cosine, whose integral has a recurrence.
  const within = (angle: number): number => {
    const [sine, cosine] = [Math.sin(angle), Math.cos(angle)];
    let [sum, term] = [0, n % 2 ? cosine : 1];
    for (let k = n % 2; k < n - 1; k += 2) [sum, term] = [sum + term, (term * cosine * cosine * (k + 1)) / (k + 2)];
    return n % 2 ? (2 / Math.PI) * (angle + sine * sum) : sine * sum;
  };
  return Math.sqrt(n) * Math.tan(rootBetween((angle) => within(angle) - 0.95, 0, Math.PI / 2));
}
