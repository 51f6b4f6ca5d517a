// A problem in the basis of its singular vectors, where every filter and rule is a sum. It is exact for a dense, a diagonal or
// a periodic matrix. For a large one, a Krylov space gives the nodes and weights of a Gauss rule for the same sums.
import { bidiagonalSvd, svdOf, type Svd } from '../numerics/dense/svd.ts';
import { asPairs, complexTransform, transformSize } from '../numerics/fourier.ts';
import { bidiagonalise, mapped, take, tridiagonalRows, tridiagonalise, type KrylovStep } from '../numerics/krylov.ts';
import type { Random } from '../numerics/random.ts';
import { addScaled, joined, norm, padded, scale, vectorOf, type Vector } from '../numerics/vectors.ts';
import type { Wavelet } from './operator.ts';
import type { StandardForm } from './standard-form.ts';

export interface Spectrum {
  /** Descending. The part of the data that nothing can fit belongs to a value of zero. */
  readonly values: Vector;
  readonly coefficients: Vector;
  /** How many of the data's directions there are at each value. */
  readonly density: { readonly values: Vector; readonly counts: Vector };
  readonly freedom: number;
  /** For each list of amplitudes, the sum of the right singular vectors times them. */
  solutions(amplitudes: readonly Vector[]): Vector[];
  /** Of a dense matrix. */
  readonly svd?: Svd;
  /** Of a Krylov space. */
  readonly steps?: number;
}

/** Of the largest singular value. */
const ROUNDING = 2 * Number.EPSILON;

function exactSpectrum(all: Vector, data: Vector, freedom: number): Omit<Spectrum, 'solutions'> {
  const kept = all.filter((value, at) => value > ROUNDING * all[0] && at < freedom);
  const values = joined([kept, [0]]);
  return {
    values,
    freedom,
    coefficients: joined([data.subarray(0, kept.length), [norm(data.subarray(kept.length))]]),
    density: { values, counts: values.map((value) => (value > 0 ? 1 : freedom - kept.length)) },
  };
}

export function denseSpectrum(form: StandardForm): Spectrum {
  const rows = form.denseRows();
  const [svd, width] = [svdOf(rows), rows[0].length];
  return {
    ...exactSpectrum(svd.values, svd.left.into(form.data), form.freedom),
    svd,
    solutions: (all) => all.map((amplitudes) => svd.right.outOf(padded(amplitudes, width))),
  };
}

export function diagonalSpectrum(diagonal: Vector, { data, freedom }: StandardForm): Spectrum {
  return {
    ...exactSpectrum(diagonal, data, freedom),
    solutions: (all) => all.map((amplitudes) => padded(amplitudes, diagonal.length)),
  };
}

/** As if the data went on as zeros, far enough that nothing wraps round. */
export function fourierSpectrum({ values: taps, centre }: Wavelet, data: Vector): Spectrum {
  const size = transformSize(data.length + taps.length);
  const wrapped = vectorOf(size, (at) => taps[(at + centre) % size] ?? 0);
  const [h, y] = [wrapped, data].map((own) => complexTransform(asPairs(own, size)));
  const [gains, sizes] = [h, y].map((own) =>
    vectorOf(size / 2 + 1, (bin) => Math.hypot(own[2 * bin], own[2 * bin + 1])),
  );
  const order = [...gains.keys()].sort((a, b) => gains[b] - gains[a]);
  const copies = Float64Array.from(order, (bin) => (bin % (size / 2) === 0 ? 1 : 2));
  const values = Float64Array.from(order, (bin) => (gains[bin] > ROUNDING * gains[order[0]] ? gains[bin] : 0));
  const coefficients = Float64Array.from(order, (bin, at) => sizes[bin] * Math.sqrt(copies[at] / size));
  const solution = (amplitudes: Vector): Vector => {
    const x = new Float64Array(2 * size);
    order.forEach((bin, at) => {
      const re = 2 * bin;
      const im = 2 * bin + 1;
      const gain = (copies[at] * amplitudes[at]) / coefficients[at] / gains[bin] || 0;
      [x[re], x[im]] = [gain * (y[re] * h[re] + y[im] * h[im]), gain * (y[im] * h[re] - y[re] * h[im])];
    });
    const pairs = complexTransform(x, true);
    return data.map((_, at) => pairs[2 * at]);
  };
  return {
    values,
    coefficients,
    freedom: data.length,
    solutions: (all) => all.map(solution),
    density: { values, counts: copies.map((count) => (count * data.length) / size) },
  };
}

type Column = Omit<KrylovStep, 'vector'>;
const FIRST_STEPS = 32;
/** With no more vectors' entries than this, they are kept orthogonal, and the space ends when it is used up. */
const MOST_KEPT = 2e5;

function projection(columns: readonly Column[], isSymmetric: boolean): Svd {
  if (isSymmetric) return svdOf(columns.length > 0 ? tridiagonalRows(columns) : [Float64Array.of(0)]);
  const { values, left, right } = bidiagonalSvd(
    [...columns.map(({ diagonal }) => diagonal), 0],
    columns.map(({ below }) => below),
  );
  return { values, left: right, right: left };
}

/**
 * From ever larger spaces, up to `most` steps: Lanczos's for a symmetric matrix, else Golub and Kahan's. Their vectors are not
 * kept, but made again for a solution. A second space, from random signs, gives the density (Hutchinson, 1990).
 */
export function* krylovSpectra(
  form: StandardForm,
  isSymmetric: boolean,
  most: number,
  random: Random,
): Generator<Spectrum> {
  const { data, freedom } = form;
  const reorthogonalises = most * data.length < MOST_KEPT;
  const stepsFrom = (b: Vector): Generator<KrylovStep> =>
    isSymmetric ? tridiagonalise((x) => form.apply(x), b, reorthogonalises) : bidiagonalise(form, b, reorthogonalises);
  const spaces = [data, data.map(() => Math.sign(random.uniform() - 0.5))].map((b) => ({
    rest: mapped(stepsFrom(b), ({ diagonal, below }): Column => ({ diagonal, below })),
    columns: new Array<Column>(),
  }));
  const width = form.adjoint(data).length;
  for (let wanted = Math.min(most, FIRST_STEPS); ; wanted = Math.min(most, 2 * wanted)) {
    const [own, probe] = spaces.map(({ rest, columns }) => {
      columns.push(...take(rest, wanted - columns.length));
      const svd = projection(columns, isSymmetric);
      return {
        right: svd.right,
        steps: columns.length,
        values: svd.values.map((value) => (value > 10 * ROUNDING * svd.values[0] ? value : 0)),
        shares: svd.left.into(padded(Float64Array.of(1), svd.values.length)),
      };
    });
    yield {
      freedom,
      values: own.values,
      steps: own.steps,
      coefficients: scale(own.shares, norm(data)),
      density: { values: probe.values, counts: probe.shares.map((share) => freedom * share * share) },
      solutions(all) {
        const weights = all.map((one) => own.right.outOf(one));
        const sums = all.map(() => new Float64Array(width));
        const steps = stepsFrom(data);
        for (let step = 0; step < own.steps; step++)
          for (const { vector } of take(steps, 1)) sums.forEach((sum, at) => addScaled(sum, weights[at][step], vector));
        return sums;
      },
    };
    if (wanted === most || own.steps < wanted) return;
  }
}
