import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

export interface Random {
  /** In [0, 1). */
  uniform(): number;
  normal(): number;
}

export function seededRandom(seed: number): Random {
  const generator = xoroshiro128plus(seed);
  // Close seeds start on close numbers.
  generator.jump();
  const uniform = (): number => uniformFloat64(generator);
  return { uniform, normal: () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform()) };
}

/** As `normalVector`, but another sequence, and quicker (Marsaglia's polar method). */
export function whiteNoise(length: number, random: Random): Float64Array {
  const values = new Float64Array(length + 1);
  for (let at = 0; at < length;) {
    const x = 2 * random.uniform() - 1;
    const y = 2 * random.uniform() - 1;
    const square = x * x + y * y;
    if (square >= 1 || square === 0) continue;
    const factor = Math.sqrt((-2 * Math.log(square)) / square);
    values[at++] = factor * x;
    values[at++] = factor * y;
  }
  return values.subarray(0, length);
}

export function normalVector(length: number, random: Random): Float64Array {
  return new Float64Array(length).map(() => random.normal());
}
