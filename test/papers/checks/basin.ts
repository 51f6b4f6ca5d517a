import { join } from 'node:path';
import { SHARED, loadNpy, runJob, saveNpy, scratchFolder } from '../../support/cli.ts';
import { plainJob } from '../../support/plain-job.ts';

export const title = 'The Marmousi survey from wrong starts';

const SCALES = [0.7, 0.8, 0.9, 1, 1.1, 1.2];
const METHODS = ['wri', 'lrwi', 'extended-fwi', 'tv-fwi'];
/** The sweeps end here, to save time. */
const SHORT = { maxFrequencyHz: 4.5 };

export async function* checks() {
  const [survey, [folder, remove]] = [join(SHARED, 'data/surveys/marmousi'), scratchFolder()];
  const { values, shape } = loadNpy(join(survey, 'start.npy'));
  const run = async (method, s, params) => {
    const job = plainJob(survey);
    saveNpy(
      join(folder, 'start.npy'),
      values.map((velocity) => 1500 + s * (velocity - 1500)),
      shape,
    );
    const inputs = {
      ...job.inputs,
      start: { ...job.inputs.start, path: 'start.npy' },
      truth: join(survey, 'true.npy'),
    };
    const { metrics, timings } = await runJob(
      folder,
      'run',
      { method, inputs, params: { ...job.params, ...params } },
      '--threads',
      2,
    );
    return { ...metrics, ...timings };
  };
  try {
    const plain = await run('fwi', 1);
    for (const method of METHODS) {
      const { modelError, totalS } = await run(method, 1);
      const times = totalS / plain.totalS;
      yield [
        `\`${method}\` with its defaults`,
        "0.10, in under 5 times `fwi`'s time",
        `${modelError.toFixed(3)} in ${times.toFixed(1)} times`,
        modelError <= 0.1 && times < 5,
      ];
    }
    for (const [method, s] of [
      ['fwi', 0.9],
      ['tv-fwi', 0.9],
      ['tv-fwi', 0.8],
    ]) {
      // prettier-ignore
      const { modelError } = await run(method, s);
      yield [`\`${method}\` with its defaults from s = ${s}`, '0.11', modelError.toFixed(3), modelError <= 0.11];
    }
    for (const method of ['fwi', ...METHODS]) {
      for (const trendSearch of [true, false]) {
        const errors = [];
        for (const s of SCALES) errors.push((await run(method, s, { ...SHORT, trendSearch })).modelError.toFixed(3));
        yield [
          `\`${method}\` to 4.5 Hz, ${trendSearch ? 'with' : 'without'} the trend search`,
          `s = ${SCALES.join(', ')}`,
          errors.join(', '),
        ];
      }
    }
    const { totalS, peakMemoryMb, truthInBand } = await run('velocity-uncertainty', 1, { maxFrequencyHz: 6 });
    yield [
      '200 samples, to 6 Hz',
      '600 s and 4000 MB',
      `${totalS.toFixed(0)} s and ${peakMemoryMb} MB; ${(100 * truthInBand).toFixed(0)}% of the truth in the band`,
      totalS < 600 && peakMemoryMb < 4000,
    ];
  } finally {
    remove();
  }
}
