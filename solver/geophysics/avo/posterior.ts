// The linearised posterior. If all cells had one Jacobian, it would be diagonal in the Fourier transform; each cell is taken as
// if those around it had its own.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { interpolate } from '../../numerics/statistics.ts';
import { dot, vectorOf, type Vector } from '../../numerics/vectors.ts';
import { blockAt, jacobianAt, type AvoProblem } from './model.ts';

const eigenOf = (block: number[][]): EigenvalueDecomposition =>
  new EigenvalueDecomposition(new Matrix(block), { assumeSymmetric: true });

/** The mean over the wavenumbers of a function of the two correlations' eigenvalues. */
function meanOver({ noise, prior, cells }: AvoProblem, valueAt: (noise: number, prior: number) => number): number {
  let sum = 0;
  for (let bin = 0; bin < noise.counts.length; bin++)
    sum += noise.counts[bin] * valueAt(noise.eigenvalues[bin], prior.eigenvalues[bin]);
  return sum / cells;
}

function liveCells({ cells, data }: AvoProblem): number[] {
  const isLive = new Uint8Array(cells);
  data.forEach((value, at) => (isLive[at % cells] ||= Number(!Number.isNaN(value))));
  return [...isLive.keys()].filter((cell) => isLive[cell]);
}

/** How many unknowns the data fix: the trace of the resolution matrix (MacKay, 1992). */
export function resolvedCount(problem: AvoProblem, jacobian: readonly Vector[], damping: number): number {
  const live = liveCells(problem).length;
  const { realEigenvalues } = eigenOf(jacobian.map((a) => jacobian.map((b) => dot(a, b) / live)));
  return realEigenvalues.reduce(
    (sum, gain) => sum + live * meanOver(problem, (noise, prior) => gain / (gain + (damping * noise) / prior)),
    0,
  );
}

/** Of the three contrasts. NaN in a cell without data. */
export function deviationsOf(problem: AvoProblem, unknowns: Vector, damping: number, noiseVariance: number): Vector {
  const { cells, colourer } = problem;
  const jacobian = jacobianAt(problem, unknowns);
  const out = unknowns.map(() => NaN);
  const logGains = vectorOf(241, (at) => at / 10 - 12);
  const logVariances = logGains.map((log) =>
    Math.log(meanOver(problem, (noise, prior) => 1 / (10 ** log / noise + 1 / prior))),
  );
  for (const cell of liveCells(problem)) {
    const { realEigenvalues, eigenvectorMatrix } = eigenOf(blockAt(jacobian, cell, cells));
    const variances = realEigenvalues.map((gain) =>
      Math.exp(interpolate(logGains, logVariances, Math.log10(Math.max(0, gain) / damping))),
    );
    new Matrix(colourer)
      .mmul(eigenvectorMatrix)
      .to2DArray()
      .forEach((row, axis) => {
        out[axis * cells + cell] = Math.sqrt(
          (row.reduce((sum, entry, at) => sum + entry * entry * variances[at], 0) * noiseVariance) / damping,
        );
      });
  }
  return out;
}
