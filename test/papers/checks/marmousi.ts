import { INVERSIONS, runMarmousi } from '../../support/marmousi.ts';

export const title = 'The Marmousi survey with the defaults';

export async function* checks() {
  const plain = await runMarmousi('fwi', 1);
  for (const method of INVERSIONS) {
    const { modelError, totalS } = await runMarmousi(method, 1);
    const times = totalS / plain.totalS;
    yield [
      `\`${method}\``,
      "0.10, in under 5 times `fwi`'s time",
      `${modelError.toFixed(3)} in ${times.toFixed(1)} times`,
      modelError <= 0.1 && times < 5,
    ];
  }
  const { totalS, peakMemoryMb, truthInBand } = await runMarmousi('velocity-uncertainty', 1, { maxFrequencyHz: 6 });
  yield [
    '200 samples, to 6 Hz',
    '600 s and 4000 MB',
    `${totalS.toFixed(0)} s and ${peakMemoryMb} MB; ${(100 * truthInBand).toFixed(0)}% of the truth in the band`,
    totalS < 600 && peakMemoryMb < 4000,
  ];
}
