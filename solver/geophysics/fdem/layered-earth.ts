// The secondary field of a coil pair over a layered earth, as a share of the primary one, by Wait's recursion.
import { MU_0, type Coil } from '../../contract/coils.ts';
import { HANKEL_REACH, HANKEL_STEP, hankelWeights } from '../../numerics/hankel.ts';
import { vectorOf, type Vector } from '../../numerics/vectors.ts';

export interface PlacedCoil extends Coil {
  readonly heightM: number;
}

/** A wave that has fallen by e to the minus this, down and up again, tells nothing of what lies below. */
const FADED = 24;
const [LEAST_CONDUCTIVITY, TAIL] = [1e-3, 1e-5];

/** Times the reflection factor, and the decay with height, they sum to the response. A coaxial pair's sign is reversed, as is usual. */
function weightsOf({ orientation, spacingM: r }: Coil, wavenumbers: Vector): Vector {
  const [zero, one] = [0, 1].map((order) => hankelWeights(order, wavenumbers, r));
  return wavenumbers.map((k, at) => {
    const [flat, upright] = [-(r ** 3) * k * k * zero[at], -r * r * k * one[at]];
    return { HCP: flat, VCP: upright, PRP: r * k * upright, VCA: (flat - upright) / 2 }[orientation];
  });
}

/** The coils of one frequency share their wavenumbers. */
interface Band {
  readonly induction: number;
  readonly wavenumbers: Vector;
  readonly coils: readonly { readonly index: number; readonly heightM: number; readonly weights: Vector }[];
}

export class LayeredEarth {
  readonly layers: number;
  readonly #count: number;
  readonly #thicknesses: Vector;
  readonly #bands: readonly Band[];
  /** For each layer, as (re, im): the derivatives of its admittance in its conductivity, and in the admittance below. */
  readonly #own: Vector;
  readonly #passed: Vector;
  /** The reflection factor, and then its derivative in each layer's conductivity. */
  readonly #reflection: Vector;

  /** Below the layers of these thicknesses lies a half-space. */
  constructor(coils: readonly PlacedCoil[], thicknesses: Vector) {
    [this.layers, this.#count, this.#thicknesses] = [thicknesses.length + 1, coils.length, thicknesses];
    [this.#own, this.#passed, this.#reflection] = [0, 0, 2].map((more) => new Float64Array(2 * this.layers + more));
    this.#bands = [...new Set(coils.map(({ frequencyHz }) => frequencyHz))].map((hz) => {
      const members = coils.map((coil, index) => ({ ...coil, index })).filter(({ frequencyHz }) => frequencyHz === hz);
      const induction = 2 * Math.PI * hz * MU_0;
      const spacings = members.map(({ spacingM }) => spacingM);
      const longest = Math.max(...members.map(({ spacingM, heightM }) => spacingM + 4 * heightM));
      const least = Math.min(1e-3 / longest, Math.cbrt((TAIL * induction * LEAST_CONDUCTIVITY) / longest));
      const count = Math.ceil(Math.log(HANKEL_REACH / Math.min(...spacings) / least) / HANKEL_STEP);
      const wavenumbers = vectorOf(count, (at) => least * Math.exp(at * HANKEL_STEP));
      return {
        induction,
        wavenumbers,
        coils: members.map((coil) => ({ ...coil, weights: weightsOf(coil, wavenumbers) })),
      };
    });
  }

  /** For each coil, the in-phase part and the quadrature. `slopes` gets each one's derivatives. `heightM` replaces the coils' own. */
  respond(conductivities: Vector, heightM: number = NaN, slopes?: Vector): Vector {
    const response = new Float64Array(2 * this.#count);
    const reflection = this.#reflection;
    const { layers } = this;
    slopes?.fill(0);
    for (const { induction, wavenumbers, coils } of this.#bands) {
      const heights = coils.map((coil) => (heightM >= 0 ? heightM : coil.heightM));
      const lowest = Math.min(...heights);
      for (let node = 0; node < wavenumbers.length && 2 * lowest * wavenumbers[node] < FADED; node++) {
        const seen = this.#reflect(wavenumbers[node], induction, conductivities, slopes !== undefined);
        for (let at = 0; at < coils.length; at++) {
          const weight = coils[at].weights[node] * Math.exp(-2 * heights[at] * wavenumbers[node]);
          const row = 2 * coils[at].index;
          response[row] += weight * reflection[0];
          response[row + 1] += weight * reflection[1];
          for (let layer = 0; slopes && layer < seen; layer++) {
            slopes[row * layers + layer] += weight * reflection[2 * layer + 2];
            slopes[(row + 1) * layers + layer] += weight * reflection[2 * layer + 3];
          }
        }
      }
    }
    return response;
  }

  /**
   * Returns how many layers it saw. With g = (u - Y) / (u + Y) exp(-2 d u) for the admittance Y below, a layer's is
   * u (1 - g) / (1 + g), which neither overflows nor cancels.
   */
  #reflect(k: number, induction: number, conductivities: Vector, withSlopes: boolean): number {
    const thicknesses = this.#thicknesses;
    const own = this.#own;
    const passed = this.#passed;
    const out = this.#reflection;
    let last = 0;
    for (let depth = 0; last < thicknesses.length && 2 * k * depth < FADED;) depth += thicknesses[last++];
    let yRe = 0;
    let yIm = 0;
    for (let layer = last; layer >= 0; layer--) {
      const loss = induction * conductivities[layer];
      const size = Math.sqrt(k * k * k * k + loss * loss);
      const uRe = Math.sqrt((size + k * k) / 2);
      const uIm = loss / (2 * uRe);
      let byRe = 1;
      let byIm = 0;
      if (layer === last) {
        yRe = uRe;
        yIm = uIm;
      } else {
        const d = thicknesses[layer];
        const decay = Math.exp(-2 * d * uRe);
        const eRe = decay * Math.cos(2 * d * uIm);
        const eIm = -decay * Math.sin(2 * d * uIm);
        // With m = (u - Y) e and q = u + Y + m, the new Y is u (1 - 2 m / q).
        const mRe = (uRe - yRe) * eRe - (uIm - yIm) * eIm;
        const mIm = (uRe - yRe) * eIm + (uIm - yIm) * eRe;
        const qRe = uRe + yRe + mRe;
        const qIm = uIm + yIm + mIm;
        const inverse = 2 / (qRe * qRe + qIm * qIm);
        const fRe = 1 - (mRe * qRe + mIm * qIm) * inverse;
        const fIm = (mRe * qIm - mIm * qRe) * inverse;
        if (withSlopes) {
          // With w = 2 u / q: the slope in Y is e w^2, and that in u is f + e w (2 / q) (d (u^2 - Y^2) - Y).
          const wRe = (uRe * qRe + uIm * qIm) * inverse;
          const wIm = (uIm * qRe - uRe * qIm) * inverse;
          const aRe = eRe * wRe - eIm * wIm;
          const aIm = eRe * wIm + eIm * wRe;
          passed[2 * layer] = aRe * wRe - aIm * wIm;
          passed[2 * layer + 1] = aRe * wIm + aIm * wRe;
          const cRe = d * (k * k - yRe * yRe + yIm * yIm) - yRe;
          const cIm = d * (loss - 2 * yRe * yIm) - yIm;
          const bRe = (cRe * qRe + cIm * qIm) * inverse;
          const bIm = (cIm * qRe - cRe * qIm) * inverse;
          byRe = fRe + aRe * bRe - aIm * bIm;
          byIm = fIm + aRe * bIm + aIm * bRe;
        }
        yRe = uRe * fRe - uIm * fIm;
        yIm = uRe * fIm + uIm * fRe;
      }
      // Times i w mu / (2 u).
      const factor = induction / (2 * size);
      own[2 * layer] = factor * (byRe * uIm - byIm * uRe);
      own[2 * layer + 1] = factor * (byRe * uRe + byIm * uIm);
    }
    const square = (k + yRe) ** 2 + yIm * yIm;
    out[0] = ((k - yRe) * (k + yRe) - yIm * yIm) / square;
    out[1] = (-2 * k * yIm) / square;
    let chainRe = (-2 * k * ((k + yRe) ** 2 - yIm * yIm)) / (square * square);
    let chainIm = (4 * k * (k + yRe) * yIm) / (square * square);
    for (let at = 0; withSlopes && at <= 2 * last; at += 2) {
      out[at + 2] = chainRe * own[at] - chainIm * own[at + 1];
      out[at + 3] = chainRe * own[at + 1] + chainIm * own[at];
      const next = chainRe * passed[at] - chainIm * passed[at + 1];
      chainIm = chainRe * passed[at + 1] + chainIm * passed[at];
      chainRe = next;
    }
    return last + 1;
  }
}
