// Moves values between fields and points off the grid. A point is a run of taps, each a line's offset and a real
// weight. A list of visits names (plane, first tap, last tap) triples, and has one line of values for each.
import { LINE, addProduct, entry, storeLine } from './line';
import { Tables } from './tables';

const VISIT: usize = 12;

/** Sets each visit's plane bit in the marks of the fronts that it touches. */
export function markVisits(address: usize, marks: usize, visits: usize, count: usize, tapLines: usize): void {
  const frontOf = changetype<Tables>(address).frontOf;
  for (const end = visits + count * VISIT; visits < end; visits += VISIT) {
    const bit: usize = 1 << load<usize>(visits);
    for (let tap = load<usize>(visits, 4), last = load<usize>(visits, 8); tap < last; tap++) {
      const mark = marks + (entry(frontOf, entry(tapLines, tap) / LINE) << 2);
      store<usize>(mark, load<usize>(mark) | bit);
    }
  }
}

export function spread(
  fields: usize,
  planeBytes: usize,
  visits: usize,
  count: usize,
  tapLines: usize,
  tapWeights: usize,
  values: usize,
): void {
  for (const end = visits + count * VISIT; visits < end; visits += VISIT, values += LINE) {
    const plane = fields + load<usize>(visits) * planeBytes;
    for (let tap = load<usize>(visits, 4), last = load<usize>(visits, 8); tap < last; tap++) {
      const weight = v128.load_splat<Real>(tapWeights + tap * sizeof<Real>());
      const line = plane + entry(tapLines, tap);
      v128.store(line, addProduct(weight, v128.load(values), v128.load(line)));
      v128.store(line, addProduct(weight, v128.load(values, 16), v128.load(line, 16)), 16);
      v128.store(line, addProduct(weight, v128.load(values, 32), v128.load(line, 32)), 32);
      v128.store(line, addProduct(weight, v128.load(values, 48), v128.load(line, 48)), 48);
    }
  }
}

export function collect(
  fields: usize,
  planeBytes: usize,
  visits: usize,
  count: usize,
  tapLines: usize,
  tapWeights: usize,
  values: usize,
): void {
  const zero = v128.splat<i32>(0);
  for (const end = visits + count * VISIT; visits < end; visits += VISIT, values += LINE) {
    const plane = fields + load<usize>(visits) * planeBytes;
    let re0 = zero, re1 = zero, im0 = zero, im1 = zero; // prettier-ignore
    for (let tap = load<usize>(visits, 4), last = load<usize>(visits, 8); tap < last; tap++) {
      const weight = v128.load_splat<Real>(tapWeights + tap * sizeof<Real>());
      const line = plane + entry(tapLines, tap);
      re0 = addProduct(weight, v128.load(line), re0);
      re1 = addProduct(weight, v128.load(line, 16), re1);
      im0 = addProduct(weight, v128.load(line, 32), im0);
      im1 = addProduct(weight, v128.load(line, 48), im1);
    }
    inline.always(storeLine(values, re0, re1, im0, im1));
  }
}
