// Linear problems with the parameter chosen, from the command's start to its end. The peer is NumPy's SVD alone.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from '../../solver/numerics/random.ts';
import { dotEach, joined, norm, relativeError, vectorOf } from '../../solver/numerics/vectors.ts';
import { convolutionOperator } from '../../solver/regularization/operator.ts';
import { PROBLEMS, matrixOf, withNoise } from '../support/classic.ts';
import { saveNpy, scratchFolder } from '../support/cli.ts';
import { timed } from './timed.ts';

const PEER = `
import sys, timeit, numpy
a = numpy.load(sys.argv[1]).astype(float)
print(min(timeit.repeat(lambda: numpy.linalg.svd(a), number=1, repeat=3)))`;

export async function benchLinear(side = 1000, length = 100_000) {
  const [folder, remove] = scratchFolder();
  const random = seededRandom(1);
  const write = (name, values) => writeFileSync(join(folder, name), values.join('\n'));
  const run = async (name, inputs, x, y) => {
    const data = withNoise(y, 0.01 * norm(y), 1);
    write('y.csv', data);
    write('x.csv', x);
    const { seconds, metrics } = await timed(folder, {
      method: 'linear-inverse',
      inputs: { ...inputs, data: 'y.csv', truth: 'x.csv' },
    });
    return {
      [`${name}_s`]: seconds,
      [`${name}_error`]: metrics.relativeError,
      ...(x.length === y.length && name !== 'dense' && { [`${name}_data_error`]: relativeError(data, x) }),
    };
  };

  const { rows, x } = PROBLEMS.heat(side);
  // A little of a random matrix gives it full rank, which is the slow case.
  const full = matrixOf(side, side, (i, j) => rows[i][j] + 1e-8 * random.normal());
  saveNpy(join(folder, 'a.npy'), joined(full), [side, side]);
  const dense = await run('dense', { matrix: 'a.npy' }, x, dotEach(full, x));
  const peer = Number(execFileSync(process.env.PYTHON ?? '/usr/bin/python3', ['-c', PEER, join(folder, 'a.npy')]));

  let level = 0;
  const signal = vectorOf(length, () => (level = 0.9 * level + random.normal()));
  const values = vectorOf(15, (at) => Math.exp(-(((at - 7) / 3) ** 2)) / (3 * Math.sqrt(Math.PI)));
  const blurred = convolutionOperator({ values, centre: 7 }, length).apply(signal);
  write('w.csv', values);
  const convolution = await run('convolution', { wavelet: { path: 'w.csv', intervalS: 1 } }, signal, blurred);
  const entries = [...signal.keys()].flatMap((row) =>
    [...values].flatMap((value, at) =>
      signal[row + 7 - at] === undefined ? [] : [`${row + 1} ${row + 8 - at} ${value}`],
    ),
  );
  write('a.mtx', [
    '%%MatrixMarket matrix coordinate real general',
    `${length} ${length} ${entries.length}`,
    ...entries,
  ]);
  const sparse = await run('sparse', { matrix: 'a.mtx' }, signal, blurred);
  remove();
  return { ...dense, numpy_svd_s: peer, dense_speedup: peer / dense.dense_s, ...convolution, ...sparse };
}
