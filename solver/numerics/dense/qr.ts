// Householder's QR with column pivoting, for least squares of any rank. ml-matrix has it without pivoting only.
import { norm, padded, type Vector } from '../vectors.ts';
import { reflect, reflections, toReflector, type Orthogonal } from './orthogonal.ts';

export class Qr implements Orthogonal {
  readonly width: number;
  readonly #reflectors: Vector[];
  /** The independent columns, in the order of their pivots, and the triangle's columns. */
  readonly #order: number[];
  readonly #triangle: Vector[];

  /** The columns follow those of `before`, which are not worked on again. Rank does not depend on their scales. */
  constructor(columns: readonly Vector[], before?: Qr) {
    this.#reflectors = before ? [...before.#reflectors] : [];
    this.#order = before ? [...before.#order] : [];
    this.#triangle = before ? [...before.#triangle] : [];
    this.width = (before?.width ?? 0) + columns.length;
    let waiting = columns.map((column, at) => ({
      index: this.width - columns.length + at,
      size: norm(column),
      values: this.into(column),
    }));
    while (waiting.length > 0) {
      const shares = waiting.map(({ values, size }) => norm(values.subarray(this.rank)) / size || 0);
      const best = shares.reduce((most, share, at) => (share > shares[most] ? at : most), 0);
      const { values, index } = waiting[best];
      if (!(shares[best] > Math.max(values.length, this.width) * Number.EPSILON)) break;
      const reflector = values.slice(this.rank);
      values[this.rank] = toReflector(reflector);
      this.#triangle.push(values.slice(0, this.rank + 1));
      this.#order.push(index);
      this.#reflectors.push(reflector);
      waiting = waiting.toSpliced(best, 1);
      for (const other of waiting) reflect(other.values, reflector);
    }
  }

  get rank(): number {
    return this.#reflectors.length;
  }

  into(x: Vector): Vector {
    return reflections(this.#reflectors).into(x);
  }

  outOf(c: Vector): Vector {
    return reflections(this.#reflectors).outOf(c);
  }

  /** The least-squares solution that is zero for the dependent columns. */
  solve(b: Vector): Vector {
    const [rest, x] = [this.into(b), new Float64Array(this.width)];
    for (let at = this.rank - 1; at >= 0; at--) {
      const column = this.#triangle[at];
      const value = (x[this.#order[at]] = rest[at] / column[at]);
      for (let row = 0; row < at; row++) rest[row] -= value * column[row];
    }
    return x;
  }

  /** That map's adjoint, which is the shortest y with A' y = c. `height` is the columns' length. */
  solveAdjoint(c: ArrayLike<number>, height: number): Vector {
    const y = new Float64Array(this.rank);
    this.#triangle.forEach((column, at) => {
      y[at] = column.reduce((rest, entry, row) => rest - entry * y[row], c[this.#order[at]]) / column[at];
    });
    return this.outOf(padded(y, height));
  }

  /** What the columns cannot make of b. */
  residual(b: Vector): Vector {
    return this.outOf(this.into(b).fill(0, 0, this.rank));
  }

  /** An orthonormal basis: the first `rank` vectors span the columns, and the others what is left. */
  basis(height: number, from: number = 0, to: number = this.rank): Vector[] {
    return Array.from({ length: to - from }, (_, at) =>
      this.outOf(new Float64Array(height).fill(1, from + at, from + at + 1)),
    );
  }
}

/** The x that minimises |A x - b|^2 + |damping x|^2, with the damping entry by entry. */
export function dampedSolution(columns: readonly Vector[], b: Vector, damping: ArrayLike<number>): Vector {
  const height = b.length + columns.length;
  const stacked = columns.map((column, at) =>
    padded(column, height).fill(damping[at], b.length + at, b.length + at + 1),
  );
  return new Qr(stacked).solve(padded(b, height));
}
