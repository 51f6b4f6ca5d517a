// How far each side of a bilinear fit can be trusted (Eldén and Ahmadi-Asl, 2018, section 4).
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { svdOf, transposed } from '../../numerics/dense/svd.ts';
import { joined, norm, unitVector, type Vector } from '../../numerics/vectors.ts';
import type { Bilinear } from './forms.ts';
import { hessianOf, residualCurvature, type Linearised } from './steps.ts';

export interface Conditioning {
  /** Each for x and for y: the condition number; how much of a change of the data it takes up; and, for data of unit variance, its entries' deviations. */
  readonly conditions: readonly number[];
  readonly gains: readonly number[];
  readonly deviations: readonly Vector[];
  /** The rate at which Gauss-Newton's and variable projection's errors fall in the end. */
  readonly convergenceFactor: number;
  /** Below one, it proves the minimum a strict one. */
  readonly smallResidual: number;
  readonly singularValues: readonly [least: number, largest: number];
  readonly leastEigenvalue: number;
}

const normOf = (vectors: readonly Vector[]): number => (vectors.length > 0 ? svdOf(vectors).values[0] : 0);

export function conditioningOf(form: Bilinear, at: Linearised): Conditioning {
  const { values, right } = svdOf(transposed(at.columns.flat()));
  // The pseudo-inverse's rows, but for an orthogonal factor on the right.
  const rows = Array.from(values, (_, row) =>
    right.into(unitVector(values.length, row)).map((own, j) => own / values[j]),
  );
  const sides = [rows.slice(0, at.columns[0].length), rows.slice(at.columns[0].length)];
  const gains = sides.map(normOf);
  const inverse = new Matrix(rows);
  const least = values[values.length - 1];
  const rate = inverse.transpose().mmul(residualCurvature(form, at)).mmul(inverse);
  return {
    gains,
    conditions: gains.map((gain, side) => gain * normOf(at.columns[side])),
    deviations: sides.map((own, side) =>
      Float64Array.from(side === at.held.side ? own.map(norm).toSpliced(at.held.index, 0, 0) : own.map(norm)),
    ),
    convergenceFactor: Number.isFinite(rate.norm())
      ? normOf(rate.to2DArray().map((row) => Float64Array.from(row)))
      : Infinity,
    smallResidual: (form.size * norm(at.residual)) / least ** 2,
    singularValues: [least, values[0]],
    leastEigenvalue: new EigenvalueDecomposition(hessianOf(form, at), { assumeSymmetric: true }).realEigenvalues[0],
  };
}

/**
 * To first order, the most that errors of these norms in the data and the tensor move the residual and the solution
 * (equations 18, 19, 25 and 26), and each side if the fit is exact (34 and 35). Infinite where none holds.
 */
export function errorBounds(
  { gains, smallResidual: eta, singularValues: [least, largest], leastEigenvalue }: Conditioning,
  { pair, residual }: Linearised,
  dataError: number,
  tensorError: number,
): Record<'residualBound' | 'solutionBound' | 'xBound' | 'yBound', number> {
  const e = dataError + tensorError * norm(pair[0]) * norm(pair[1]);
  const h = norm(residual) * tensorError * norm(joined(pair));
  const general = leastEigenvalue > 0 ? (largest * e + h) / leastEigenvalue : Infinity;
  const small =
    eta < 1
      ? [((2 - eta) * e + h / least) / (1 - eta), (e / least + h / least ** 2) / (1 - eta)]
      : [Infinity, Infinity];
  return {
    residualBound: Math.min(e + largest * general, small[0]),
    solutionBound: Math.min(general, small[1]),
    xBound: gains[0] * e,
    yBound: gains[1] * e,
  };
}
