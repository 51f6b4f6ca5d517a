// The singular value decomposition of a large matrix (Golub and Reinsch, 1970). The singular vectors are never formed, which
// saves four fifths of the work; a product with them costs about as much as one with the matrix.
import { maxAbs, scale, type Vector } from '../vectors.ts';
import { Matrix } from './matrix.ts';
import { Rotations, productOf, reflections, toReflector, type Orthogonal } from './orthogonal.ts';

/** Both factors are square, so they also hold the complements. */
export interface Svd {
  /** Descending, as many as the shorter side. */
  readonly values: Vector;
  readonly left: Orthogonal;
  readonly right: Orthogonal;
}

/** Of the largest entry. Products of smaller ones would be subnormal, and a hundred times slower. */
const NEGLIGIBLE = 1e-40;
const PER_LINE = 8;

/** An upper bidiagonal matrix on its way to a diagonal one. */
class Chase {
  readonly left = new Rotations();
  readonly right = new Rotations();
  readonly #d: Vector;
  readonly #e: Vector;
  #cosine = 1;
  #sine = 0;

  constructor(diagonal: Vector, above: Vector) {
    const [d, e] = ([this.#d, this.#e] = [diagonal, above]);
    const isSmall = (value: number, a: number = 0, b: number = 0): boolean =>
      Math.abs(value) <= NEGLIGIBLE + Number.EPSILON * (Math.abs(a) + Math.abs(b));
    for (let high = d.length - 1, sweeps = 0; high > 0;) {
      let low = high;
      while (low > 0 && !isSmall(e[low - 1], d[low - 1], d[low])) low--;
      if (low > 0) e[low - 1] = 0;
      let zero = high;
      while (zero >= low && !isSmall(d[zero], e[zero - 1], e[zero])) zero--;
      if (low === high) high--;
      else if (zero >= low) this.#splitAt(zero, low, high);
      else if (sweeps++ < 100 * d.length) this.#sweep(low, high);
      else throw new RangeError('The singular values do not converge.');
    }
  }

  /** The rotation that takes b into a, and the length that results. */
  #turn(side: Rotations, first: number, second: number, a: number, b: number): number {
    const length = Math.sqrt(a * a + b * b);
    this.#cosine = length > 0 ? a / length : 1;
    this.#sine = length > 0 ? b / length : 0;
    side.add(first, second, this.#cosine, this.#sine);
    return length;
  }

  /** Clears the row of a zero on the diagonal, or the last column if it is there. */
  #splitAt(zero: number, low: number, high: number): void {
    const [d, e, isRow] = [this.#d, this.#e, zero < high];
    let bulge = e[isRow ? zero : zero - 1];
    d[zero] = e[isRow ? zero : zero - 1] = 0;
    for (let step = isRow ? 1 : -1, at = zero + step; at >= low && at <= high; at += step) {
      d[at] = this.#turn(isRow ? this.left : this.right, at, zero, d[at], bulge);
      const next = isRow ? at : at - 1;
      if (next < low || next >= high) break;
      bulge = -this.#sine * e[next];
      e[next] *= this.#cosine;
    }
  }

  /** One QR step with Wilkinson's shift. */
  #sweep(low: number, high: number): void {
    const [d, e] = [this.#d, this.#e];
    const last = d[high] ** 2 + e[high - 1] ** 2;
    const half = (d[high - 1] ** 2 + (high - 1 > low ? e[high - 2] ** 2 : 0) - last) / 2;
    const off = d[high - 1] * e[high - 1];
    let a = d[low] ** 2 - last + (off * off) / (half + (half < 0 ? -1 : 1) * Math.hypot(half, off));
    let b = d[low] * e[low];
    for (let at = low; at < high; at++) {
      const length = this.#turn(this.right, at, at + 1, a, b);
      if (at > low) e[at - 1] = length;
      a = this.#cosine * d[at] + this.#sine * e[at];
      b = this.#sine * d[at + 1];
      const beside = this.#cosine * e[at] - this.#sine * d[at];
      const below = this.#cosine * d[at + 1];
      d[at] = this.#turn(this.left, at, at + 1, a, b);
      e[at] = a = this.#cosine * beside + this.#sine * below;
      d[at + 1] = this.#cosine * below - this.#sine * beside;
      if (at + 1 === high) break;
      b = this.#sine * e[at + 1];
      e[at + 1] *= this.#cosine;
    }
  }
}

/** Of a square, upper bidiagonal matrix. The factors leave any further entries of a vector alone. */
export function bidiagonalSvd(diagonal: ArrayLike<number>, above: ArrayLike<number>): Svd {
  const size = Math.max(maxAbs(diagonal), maxAbs(above)) || 1;
  const [d, e] = [diagonal, above].map((own) => Float64Array.from(own, (value) => value / size));
  const { left, right } = new Chase(d, e);
  const order = [...d.keys()].sort((a, b) => Math.abs(d[b]) - Math.abs(d[a]));
  const sorting = (signOf: (at: number) => number): Orthogonal => ({
    into: (x) => x.map((value, at) => (at < d.length ? signOf(order[at]) * x[order[at]] : value)),
    outOf(c) {
      const x = c.slice();
      order.forEach((from, at) => (x[from] = signOf(from) * c[at]));
      return x;
    },
  });
  return {
    values: Float64Array.from(order, (at) => size * Math.abs(d[at])),
    left: productOf(
      left,
      sorting(() => 1),
    ),
    right: productOf(
      right,
      sorting((at) => (d[at] < 0 ? -1 : 1)),
    ),
  };
}

export function transposed(vectors: readonly Vector[]): Vector[] {
  return Array.from(vectors.at(0) ?? [], (_, at) => {
    const line = new Float64Array(vectors.length);
    for (let from = 0; from < line.length; from++) line[from] = vectors[from][at];
    return line;
  });
}

export function svdOf(rows: readonly Vector[]): Svd {
  const [height, width] = [rows.length, rows[0].length];
  if (height < width) {
    const { values, left, right } = svdOf(transposed(rows));
    return { values, left: right, right: left };
  }
  const size = rows.reduce((most, row) => Math.max(most, maxAbs(row)), 0) || 1;
  // Two more rows hold the left reflector's product with the matrix, and the right reflector.
  const matrix = new Matrix(height + 2, width);
  rows.forEach((row, at) => matrix.row(at).set(row.map((own) => (Math.abs(own) > NEGLIGIBLE * size ? own / size : 0))));
  const { values, stride, heap } = matrix;
  const sums = matrix.row(height);
  const across = matrix.row(height + 1);
  const diagonal = [] as number[];
  const above = [] as number[];
  const lefts = [] as Vector[];
  const rights = [] as Vector[];
  for (let step = 0; step < width; step++) {
    const first = step - (step % PER_LINE);
    const bytes = 8 * PER_LINE * Math.ceil((width - first) / PER_LINE);
    const at = (row: number): number => matrix.addressOf(row, first);
    const add = (to: number, factor: number, from: number): void =>
      heap.kernels.combine(at(to), 1, at(to), factor, at(from), bytes);
    const down = new Float64Array(height - step).map((_, row) => values[(step + row) * stride + step]);
    diagonal.push(toReflector(down));
    lefts.push(down);
    if (step + 1 === width) break;
    sums.fill(0);
    for (let row = step; row < height; row++) add(height, down[row - step], row);
    add(step, -down[0], height);
    rights.push(matrix.row(step).slice(step + 1));
    above.push(toReflector(rights[step]));
    across.fill(0).set(rights[step], step + 1);
    for (let row = step + 1; row < height; row++) {
      add(row, -down[row - step], height);
      add(row, -heap.kernels.dot(at(row), at(height + 1), bytes), height + 1);
    }
  }
  const inner = bidiagonalSvd(diagonal, above);
  return {
    values: scale(inner.values, size),
    left: productOf(reflections(lefts), inner.left),
    right: productOf(reflections(rights), inner.right),
  };
}
