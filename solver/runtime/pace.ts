// How fast this machine is just now, beside the one for which the methods state their costs.
import { Matrix } from '../numerics/dense/matrix.ts';
import { clamp, median } from '../numerics/statistics.ts';

const SIDE = 256;
const ROUNDS = 5;
/** For one product there. */
const USUAL_MS = 2.3;
/** A moment's measure can be far off, so it is trusted only this far. */
const [QUICKEST, SLOWEST] = [0.5, 4];

let matrices: readonly Matrix[] | undefined;

/** What an estimated time is to be multiplied by. It takes some hundredths of a second. */
export function machinePace(): number {
  if (!matrices) {
    const factor = new Matrix(SIDE, SIDE);
    matrices = [factor, new Matrix(SIDE, SIDE, factor.heap)];
  }
  const [factor, product] = matrices;
  const times = Float64Array.from({ length: 2 * ROUNDS }, () => {
    const began = performance.now();
    product.addProduct(factor, factor);
    return performance.now() - began;
  });
  // The first rounds run while the kernel is still being compiled.
  return clamp(median(times.subarray(ROUNDS)) / USUAL_MS, QUICKEST, SLOWEST);
}
