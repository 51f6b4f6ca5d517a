// The surface displacement of a dislocation in an elastic half-space (Okada, 1985). x runs along the strike, y towards the side
// that the fault rises to, and z up. Positive strike slip is left-lateral, and positive dip slip is thrust.
import type { Vector } from '../../numerics/vectors.ts';

export interface Dislocation {
  /** Of the dip, which is from zero to a right angle. */
  readonly sine: number;
  readonly cosine: number;
  readonly strikeSlip: number;
  readonly dipSlip: number;
  /** One less twice Poisson's ratio. */
  readonly elasticity: number;
}

/** For a source of unit area at the depth d below the origin. Each three numbers of `out` are a place's x and y, and become its displacement. */
export function pointSource(d: number, own: Dislocation, out: Vector): Vector {
  const { sine: s, cosine: c, elasticity: k } = own;
  const along = own.strikeSlip / (-2 * Math.PI);
  const down = own.dipSlip / (-2 * Math.PI);
  for (let at = 0; at < out.length; at += 3) {
    const x = out[at];
    const y = out[at + 1];
    const r = Math.sqrt(x * x + y * y + d * d);
    const inverse = 1 / (r * (r + d));
    const overR = inverse * (r + d);
    const cube = overR * overR * overR;
    const overD = inverse * r;
    const wide = (3 * r + d) * cube * overD * overD * overD;
    const narrow = (2 * r + d) * cube * overD * overD;
    const i1 = k * y * (inverse * overD - x * x * wide);
    const i2 = k * x * (inverse * overD - y * y * wide);
    const direct = 3 * (y * s - d * c) * cube * overR * overR * (along * x + down * (y * c + d * s));
    out[at] = direct * x + s * (along * i1 - down * c * (k * x * cube - i2));
    out[at + 1] = direct * y + s * (along * i2 - down * c * i1);
    out[at + 2] = direct * d - s * k * (along * x * y * narrow + down * c * (inverse - x * x * narrow));
  }
  return out;
}

/** Below this cosine the fault is vertical, for which the terms have limits of their own. */
const UPRIGHT = 1e-6;

/**
 * A rectangle's displacement is the sum of this over its corners, with the sign of the first and deepest one, and of the one
 * opposite, positive. The corner lies `d` below the origin.
 */
export function corner(x: number, y: number, d: number, own: Dislocation, out: Vector): Vector {
  const { sine: s, cosine: c, elasticity: k } = own;
  const eta = y * c + d * s;
  const q = y * s - d * c;
  const across = Math.sqrt(x * x + q * q);
  const r = Math.sqrt(x * x + y * y + d * d);
  // These forms of r + eta and r + x do not cancel.
  const rEta = eta < 0 ? (across * across) / (r - eta) : r + eta;
  const rX = x < 0 ? (y * y + d * d) / (r - x) : r + x;
  const logEta = rEta > 0 ? Math.log(rEta) : -Math.log(r - eta);
  const byEta = rEta > 0 ? q / rEta : 0;
  const byX = rX > 0 ? q / (r * rX) : 0;
  const angle = q === 0 ? 0 : Math.atan((x * eta) / (q * r));
  const rD = r + d;
  let i1, i3, i4, i5;
  if (c < UPRIGHT) {
    i1 = (-k * x * q) / (2 * rD * rD);
    i3 = (k / 2) * (eta / rD + (y * q) / (rD * rD) - logEta);
    i4 = (-k * q) / rD;
    i5 = (-k * x * s) / rD;
  } else {
    i5 =
      x === 0
        ? 0
        : ((2 * k) / c) * Math.atan((eta * (across + q * c) + across * (r + across) * s) / (x * (r + across) * c));
    i4 = (k / c) * (Math.log(rD) - s * logEta);
    i3 = k * (y / (c * rD) - logEta) + (s / c) * i4;
    i1 = (-k * x) / (c * rD) - (s / c) * i5;
  }
  const along = own.strikeSlip / (-2 * Math.PI);
  const down = own.dipSlip / (-2 * Math.PI);
  out[0] = along * ((x * byEta) / r + angle + i1 * s) + down * (q / r - i3 * s * c);
  out[1] = along * ((y / r + c) * byEta - (k * logEta + i3) * s) + down * (y * byX + c * angle - i1 * s * c);
  out[2] = along * ((d / r + s) * byEta + i4 * s) + down * (d * byX + s * angle - i5 * s * c);
  return out;
}
