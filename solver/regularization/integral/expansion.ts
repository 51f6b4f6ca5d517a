// A kernel's singular value expansion, from its adaptive cross approximation (Alqahtani, Mach and Reichel, 2022).
import { Qr } from '../../numerics/dense/qr.ts';
import { svdOf } from '../../numerics/dense/svd.ts';
import { addScaled, combination, maxAbs, padded, unitVector, type Vector } from '../../numerics/vectors.ts';

/** The kernel is the sum of each value times its left and its right function. */
export interface Expansion {
  readonly values: Vector;
  readonly left: readonly Vector[];
  readonly right: readonly Vector[];
  /** How many crosses it took. */
  readonly rank: number;
}

const MOST_CROSSES = 400;

/** Takes crosses out of the rows until `tolerance` of the largest entry is left. Undefined if that takes too many. */
function crossesOf(rows: readonly Vector[], tolerance: number): { columns: Vector[]; lines: Vector[] } | undefined {
  const columns = new Array<Vector>();
  const lines = new Array<Vector>();
  const sizes = rows.map(maxAbs);
  const worstRow = (): number => sizes.reduce((best, size, at) => (size > sizes[best] ? at : best), 0);
  const least = tolerance * sizes[worstRow()];
  for (let row = worstRow(); sizes[row] > least; row = worstRow()) {
    if (lines.length === MOST_CROSSES) return undefined;
    const line = rows[row].slice();
    const pivot = line.findIndex((value) => Math.abs(value) === sizes[row]);
    const column = Float64Array.from(rows, (own) => own[pivot] / line[pivot]);
    rows.forEach((own, at) => (sizes[at] = maxAbs(addScaled(own, -column[at], line))));
    columns.push(column);
    lines.push(line);
  }
  return { columns, lines };
}

/** Of a kernel in orthonormal coordinates, whose rows are used up. Values below `tolerance` of the largest are dropped. */
export function expansionOf(rows: readonly Vector[], tolerance: number): Expansion | undefined {
  const crosses = crossesOf(rows, tolerance);
  if (!crosses) return undefined;
  const { columns, lines } = crosses;
  if (lines.length === 0) return { values: new Float64Array(0), left: [], right: [], rank: 0 };
  const [left, right] = [new Qr(columns), new Qr(lines)];
  const triangle = (qr: Qr, vectors: readonly Vector[]): Vector[] =>
    vectors.map((own) => qr.into(own).slice(0, qr.rank));
  const [ofColumns, ofLines] = [triangle(left, columns), triangle(right, lines)];
  const core = svdOf(
    Array.from({ length: left.rank }, (_, row) =>
      combination(
        new Float64Array(right.rank),
        ofLines,
        ofColumns.map((own) => own[row]),
      ),
    ),
  );
  const values = core.values.filter((value) => value > tolerance * core.values[0]);
  const functions = (qr: Qr, factor: typeof core.left, length: number): Vector[] =>
    Array.from(values, (_, at) => qr.outOf(padded(factor.outOf(unitVector(qr.rank, at)), length)));
  return {
    values,
    rank: lines.length,
    left: functions(left, core.left, rows.length),
    right: functions(right, core.right, rows[0].length),
  };
}
