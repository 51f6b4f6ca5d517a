/** For scalar work outside hot loops. Arrays hold (re, im) pairs instead. */
export type Complex = readonly [re: number, im: number];

export function times([a, b]: Complex, [c, d]: Complex): Complex {
  return [a * c - b * d, a * d + b * c];
}

export function over([a, b]: Complex, [c, d]: Complex): Complex {
  const size = c * c + d * d;
  return [(a * c + b * d) / size, (b * c - a * d) / size];
}

export function fromPolar(magnitude: number, angle: number): Complex {
  return [magnitude * Math.cos(angle), magnitude * Math.sin(angle)];
}

/** Multiplies the pairs from `from` up to `to` by `factor`, in place. */
export function scalePairs(
  pairs: Float64Array,
  [re, im]: Complex,
  from: number = 0,
  to: number = pairs.length / 2,
): Float64Array {
  for (let at = 2 * from; at < 2 * to; at += 2) {
    const real = pairs[at] * re - pairs[at + 1] * im;
    pairs[at + 1] = pairs[at] * im + pairs[at + 1] * re;
    pairs[at] = real;
  }
  return pairs;
}

export function magnitudes(pairs: Float64Array): Float64Array {
  const sizes = new Float64Array(pairs.length / 2);
  for (let i = 0; i < sizes.length; i++)
    sizes[i] = Math.sqrt(pairs[2 * i] * pairs[2 * i] + pairs[2 * i + 1] * pairs[2 * i + 1]);
  return sizes;
}
