// The lq penalty on a section's Laplacian, which has reflecting ends. Sections are stored [sounding, layer].
import { Fourier2d } from '../../numerics/fourier-2d.ts';
import { addScaled, joined, vectorOf, type Vector } from '../../numerics/vectors.ts';

export interface Roughness {
  readonly layers: number;
  /** The weight of the second difference along the line, where that in depth has one. */
  readonly lateral: number;
  /** |v|^power is smoothed to (v^2 + smoothing^2)^(power / 2). */
  readonly power: number;
  readonly smoothing: number;
}

/** It is symmetric. */
export function laplacian({ layers, lateral }: Roughness, x: Vector): Vector {
  const out = new Float64Array(x.length);
  for (let at = 0; at < x.length; at++) {
    const down = (at + 1) % layers > 0 ? x[at] - x[at + 1] : 0;
    const along = at + layers < x.length ? lateral * (x[at] - x[at + layers]) : 0;
    out[at] += down + along;
    if (down) out[at + 1] -= down;
    if (along) out[at + layers] -= along;
  }
  return out;
}

export function penaltyOf(own: Roughness, x: Vector): number {
  return laplacian(own, x).reduce((sum, v) => sum + (v * v + own.smoothing ** 2) ** (own.power / 2), 0) / own.power;
}

/** The penalty's slope in each v, over v. */
export function curvatures({ power, smoothing }: Roughness, v: Vector): Vector {
  return v.map((value) => (value * value + smoothing ** 2) ** (power / 2 - 1));
}

/** Solves (I + eta D'D) x = b by the cosine transform, which is the Fourier transform of the mirrored section. */
export function smoother({ layers, lateral }: Roughness, count: number, eta: number): (b: Vector) => Vector {
  const fourier = new Fourier2d(2 * count, 2 * layers);
  const gains = fourier.byFrequency(
    (along, down) => 1 / (1 + eta * (2 - 2 * Math.cos(down) + lateral * (2 - 2 * Math.cos(along))) ** 2),
  );
  const transfer = joined([gains, gains.map(() => 0)]);
  const mirror = (at: number, size: number): number => Math.min(at, 2 * size - 1 - at);
  const places = new Int32Array(4 * count * layers).map(
    (_, at) => mirror(Math.floor(at / (2 * layers)), count) * layers + mirror(at % (2 * layers), layers),
  );
  return (b) => {
    const whole = fourier.filtered(
      vectorOf(places.length, (at) => b[places[at]]),
      transfer,
      false,
    );
    return vectorOf(b.length, (at) => whole[at + layers * Math.floor(at / layers)]);
  };
}

/** Lowers |x - target|^2 / 2 + weight times the penalty, by majorisation with a fixed curvature. */
export function denoised(own: Roughness, from: Vector, target: Vector, weight: number, steps: number): Vector {
  const most = own.smoothing ** (own.power - 2);
  const solve = smoother(own, from.length / own.layers, weight * most);
  let x = from;
  for (let step = 0; step < steps; step++) {
    const v = laplacian(own, x);
    x = solve(
      addScaled(
        target.slice(),
        weight,
        laplacian(
          own,
          curvatures(own, v).map((bend, at) => v[at] * (most - bend)),
        ),
      ),
    );
  }
  return x;
}
