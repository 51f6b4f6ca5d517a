import { INVERSIONS, runMarmousi } from '../../support/marmousi.ts';

export const title = 'The Marmousi survey from wrong starts';

const SCALES = [0.7, 0.8, 0.9, 1, 1.1, 1.2];

export async function* checks() {
  for (const [method, s] of [
    ['fwi', 0.9],
    ['tv-fwi', 0.9],
    ['tv-fwi', 0.8],
  ]) {
    const { modelError } = await runMarmousi(method, s);
    yield [`\`${method}\` with its defaults from s = ${s}`, '0.11', modelError.toFixed(3), modelError <= 0.11];
  }
  for (const method of ['fwi', ...INVERSIONS]) {
    for (const trendSearch of [true, false]) {
      const errors = [];
      // The band ends early, to save time.
      for (const s of SCALES)
        errors.push((await runMarmousi(method, s, { maxFrequencyHz: 3.5, trendSearch })).modelError.toFixed(3));
      yield [
        `\`${method}\` to 3.5 Hz, ${trendSearch ? 'with' : 'without'} the trend search`,
        `s = ${SCALES.join(', ')}`,
        errors.join(', '),
      ];
    }
  }
}
