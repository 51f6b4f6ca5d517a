// The imaging methods beside scikit-image, and sampling beside the L-curve.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { sizeAndRatio } from '../../solver/imaging/bayes/chains.ts';
import { modeOf } from '../../solver/imaging/bayes/marginal.ts';
import { PeriodicModel, lCurveOf } from '../../solver/imaging/bayes/periodic.ts';
import { startRichardsonLucy } from '../../solver/imaging/deblur/iterations.ts';
import { observe } from '../../solver/imaging/deblur/observation.ts';
import { greyPlane } from '../../solver/imaging/plane.ts';
import { leaves, photograph } from '../../solver/imaging/scenes.ts';
import { seededRandom } from '../../solver/numerics/random.ts';
import { median } from '../../solver/numerics/statistics.ts';
import { SHARED, loadNpy, saveNpy, scratchFolder } from '../support/cli.ts';
import { sharedImage, sharedPlane } from '../support/models.ts';
import { psnr } from '../support/pictures.ts';
import { timed } from './timed.ts';

const [IMAGE, PSF] = ['blurred', 'psf'].map((part) => `bench/camera_levin1_${part}.npy`);
const shared = (path) => join(SHARED, 'data/images', path);
const PEER = `
import sys, timeit, numpy
from skimage import restoration
image, psf = (numpy.load(path) for path in sys.argv[1:])
print(min(timeit.repeat(lambda: restoration.richardson_lucy(image.clip(0), psf, 50, clip=False), number=1, repeat=7)) / 50)`;

function fastest(work, repeats = 7) {
  return Math.min(
    ...Array.from({ length: repeats }, () => {
      const began = performance.now();
      work();
      return (performance.now() - began) / 1000;
    }),
  );
}

export async function benchImaging() {
  const image = await sharedPlane(IMAGE);
  const psf = greyPlane(await sharedImage(PSF, 'psf'));
  const [folder, remove] = scratchFolder();
  const lucy = startRichardsonLucy(
    observe(image, { psf, boundary: 'unknown', noise: { floor: 1e-4, gain: 0, deviation: 0.01 } }),
  );
  const ours = fastest(() => Array.from({ length: 50 }, lucy.iterate)) / 50;
  const theirs = Number(
    execFileSync(process.env.PYTHON ?? '/usr/bin/python3', ['-c', PEER, shared(IMAGE), shared(PSF)]),
  );

  const [prior, random] = [{ shape: 1, rate: 1e-9 }, seededRandom(1)];
  const sample = () => {
    const model = new PeriodicModel(image, psf);
    let at = modeOf(model, prior, 0.01);
    // The paper's burn-in, and twice the autocorrelation time.
    for (let step = 0, chain = sizeAndRatio(model, prior, at, false); step < 32; step++) at = chain(at, random);
    model.blur.fourier.inverse(model.draw(at, random).image);
  };
  const corner = () => {
    const model = new PeriodicModel(image, psf);
    model.blur.fourier.inverse(model.solutionAt(lCurveOf((lambda) => model.normsAt(lambda)).corner));
  };
  // In turns, since fresh memory costs as much as either.
  const rounds = Array.from({ length: 101 }, () => [sample, corner].map((work) => fastest(work, 1)));
  const [sampling, curve] = [0, 1].map((side) => median(rounds.map((round) => round[side])));
  const deblur = await timed(folder, { method: 'deblur', inputs: { image: shared(IMAGE), psf: shared(PSF) } });
  const blind = await timed(folder, {
    method: 'blind-deblur',
    inputs: { image: shared('real/levin/im1_kernel4_img.png') },
  });
  remove();
  return {
    lucy_iteration_s: ours,
    skimage_iteration_s: theirs,
    lucy_speedup: theirs / ours,
    posterior_image_s: sampling,
    l_curve_s: curve,
    sampling_speedup: curve / sampling,
    deblur_s: deblur.seconds,
    blind_deblur_s: blind.seconds,
  };
}

/** The seam's score is that of the worst band of 8 columns, which a seam would lower. */
export async function benchLargeImage(side = 4096) {
  const psf = greyPlane(await sharedImage(PSF, 'psf'));
  const [folder, remove] = scratchFolder();
  const { blurred, sharp } = photograph(leaves(side + 18, side + 18, 1), psf, 0.01, 1);
  saveNpy(join(folder, 'large.npy'), blurred.values, [side, side]);
  const { seconds, megabytes } = await timed(folder, {
    method: 'deblur',
    inputs: { image: 'large.npy', psf: shared(PSF) },
  });
  const { values } = loadNpy(join(folder, 'run/image.npy'));
  const band = (all, left) =>
    Float64Array.from({ length: 8 * side }, (_, at) => all[(at >> 3) * side + left + (at & 7)]);
  const bands = Array.from({ length: side / 8 - 8 }, (_, at) =>
    psnr(band(values, 32 + 8 * at), band(sharp.values, 32 + 8 * at)),
  );
  remove();
  return {
    seconds,
    peak_mb: megabytes,
    input_db: psnr(blurred.values, sharp.values),
    result_db: psnr(values, sharp.values),
    worst_band_db: Math.min(...bands),
    best_band_db: Math.max(...bands),
  };
}
