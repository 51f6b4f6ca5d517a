import { describe, expect, it } from 'vitest';
import { cropImage } from '../../solver/contract/image.ts';
import { ALGORITHMS } from '../../solver/imaging/deblur/restore.ts';
import { estimateNoise } from '../../solver/imaging/noise.ts';
import { crop, normalised, planeOf } from '../../solver/imaging/plane.ts';
import { PSF_SHAPES, centroidOf, halfWidthOf, psfOf } from '../../solver/imaging/psf.ts';
import { leaves } from '../../solver/imaging/scenes.ts';
import { addTile, tilesOf } from '../../solver/imaging/tiles.ts';
import { encodeNpy } from '../../solver/formats/arrays/npy.ts';
import { asImage } from '../../solver/methods/deblur/example.ts';
import { seededRandom } from '../../solver/numerics/random.ts';
import { maxAbs, relativeError } from '../../solver/numerics/vectors.ts';
import { expectRefusal, load } from '../support/files.ts';
import { solve } from '../support/in-process.ts';
import { inlineWorkers } from '../support/inline-workers.ts';
import { convolveValid, gaussianPsf, psnr, square } from '../support/pictures.ts';

const random = seededRandom(3);
const LOPSIDED = normalised(
  planeOf({ rows: 7, columns: 9 }, (row, column) => Math.exp(-((row - 3 - (column - 4) / 2) ** 2)) * (column + 1)),
);
const changed = (plane, change) => ({ ...plane, values: plane.values.map(change) });

/** By the plain sum. */
function taken(scene, psf, noise = () => 0.01 * random.normal()) {
  const blurred = changed(convolveValid(scene, psf), (value) => value + noise(value));
  return {
    image: asImage(blurred),
    psf: asImage(psf),
    truth: asImage(crop(scene, [psf.columns >> 1, psf.rows >> 1, blurred.columns, blurred.rows])),
  };
}
const gainOf = ({ metrics }) => metrics.psnrDb - metrics.inputPsnrDb;
const INPUTS = taken(leaves(100, 130, 1), LOPSIDED);

it('sharpens by every algorithm, by the default most, and as well at the rim', async () => {
  const results = await Promise.all(ALGORITHMS.map((algorithm) => solve('deblur', INPUTS, { algorithm })));
  const gains = results.map(gainOf);
  expect(Math.min(...gains)).toBeGreaterThan(3);
  expect(gains[0]).toBe(Math.max(...gains));
  const rim = (image) => cropImage(image, [0, 0, 4, 90]).planes[0];
  expect(
    psnr(rim(results[0].outputs.image), rim(INPUTS.truth)) - psnr(rim(INPUTS.image), rim(INPUTS.truth)),
  ).toBeGreaterThan(3);
});

it.each([0.002, 0.05])('chooses a weight within 0.5 dB of the best, at a noise of %d', async (deviation) => {
  const inputs = taken(leaves(130, 130, 2), gaussianPsf(11, 1.5), () => deviation * random.normal());
  const [chosen, ...others] = await Promise.all([1, 0.3, 3].map((strength) => solve('deblur', inputs, { strength })));
  expect(Math.abs(chosen.settings.noiseDeviation / deviation - 1)).toBeLessThan(0.05);
  expect(gainOf(chosen)).toBeGreaterThan(Math.max(...others.map(gainOf)) - 0.5);
});

it('does not depend on the intensity scale, and lets a negative image stay so', async () => {
  const mapped = (change) => ({ ...INPUTS, image: { ...INPUTS.image, planes: [INPUTS.image.planes[0].map(change)] } });
  const [plain, tiny, negative] = await Promise.all(
    [(value) => value, (value) => 1e-9 * value, (value) => value - 0.5].map((change) =>
      solve('deblur', mapped(change)),
    ),
  );
  expect(
    relativeError(
      tiny.outputs.image.planes[0].map((value) => 1e9 * value),
      plain.outputs.image.planes[0],
    ),
  ).toBeLessThan(1e-4);
  expect(
    relativeError(
      negative.outputs.image.planes[0].map((value) => value + 0.5),
      plain.outputs.image.planes[0],
    ),
  ).toBeLessThan(1e-3);
  expect([plain, negative].map(({ settings }) => settings.nonNegative)).toEqual([true, false]);
});

it.each([
  [5, 5, undefined],
  [4, 6, undefined],
  [5, 8, [1, 3]],
])('keeps a point put for a lopsided PSF of %i x %i with the centre %j', async (rows, columns, centre) => {
  const stored = planeOf({ rows, columns }, (row, column) => 1 + ((3 * row + 5 * column) % 7));
  const [x, y] = centre ?? [columns >> 1, rows >> 1];
  const image = planeOf(square(40), (row, column) =>
    column - 17 + x >= 0 && column - 17 + x < columns
      ? (stored.values[(row - 21 + y) * columns + column - 17 + x] ?? 0)
      : 0,
  );
  const psf = await load('psf', { 'psf.npy': Buffer.concat(encodeNpy(stored.values, [rows, columns])) }, { centre });
  const [found] = (await solve('deblur', { image: asImage(image), psf })).outputs.image.planes;
  expect(found.indexOf(maxAbs(found))).toBe(21 * 40 + 17);
  expect(maxAbs(found)).toBeGreaterThan(0.9 * stored.values.reduce((sum, value) => sum + value));
});

it.each(['patches', 'truncated', 'richardson-lucy'])(
  'fills missing pixels and sees through saturated ones, by %s',
  async (algorithm) => {
    const scene = changed(leaves(90, 90, 5), (value, at) => (at % 997 === 500 ? 25 : value));
    const inputs = taken(scene, gaussianPsf(9, 1.3));
    const planes = [inputs.image.planes[0].map((value, at) => (at % 53 === 0 ? NaN : Math.min(1.2, value)))];
    const [masked, naive] = await Promise.all(
      [1.2, undefined].map((saturation) =>
        solve(
          'deblur',
          { ...inputs, image: { ...inputs.image, planes, saturation } },
          { algorithm, ...(algorithm !== 'patches' && { iterations: 60 }) },
        ),
      ),
    );
    expect(masked.outputs.image.planes[0].every(Number.isFinite)).toBe(true);
    expect(masked.metrics.maskedPixels).toBe(planes[0].filter((value) => !(value < 1.2)).length);
    expect(masked.metrics.psnrDb).toBeGreaterThan(naive.metrics.psnrDb + 0.3);
  },
);

it('tells counted photons, finds their gain, and does better for it', async () => {
  const scene = changed(leaves(200, 200, 6), (value) => 4000 * value ** 4);
  const inputs = taken(scene, gaussianPsf(11, 1.6), (level) => Math.sqrt(3 * level) * random.normal());
  const found = await solve('deblur', inputs);
  const gaussian = await solve('deblur', inputs, { noise: 'gaussian' });
  expect([found.settings.noise, found.settings.noiseGain / 3]).toEqual(['poisson', expect.closeTo(1, 0.6)]);
  expect(gainOf(found)).toBeGreaterThan(gainOf(gaussian));
  expect(estimateNoise(changed(scene, (value) => value + 30 * random.normal())).gain).toBe(0);
});

it('holds a star field above its sky, which takes away the dark rings', async () => {
  const scene = planeOf(square(110), (row, column) => 100 + (row % 17 === 8 && column % 23 === 9 ? 3000 : 0));
  const inputs = taken(scene, gaussianPsf(11, 1.8), () => 2 * random.normal());
  const found = await solve('deblur', inputs);
  const plain = await solve('deblur', inputs, { background: 0 });
  expect(found.settings.background).toBeCloseTo(95, -1);
  expect(Math.min(...found.outputs.image.planes[0])).toBeGreaterThan(90);
  expect(Math.min(...plain.outputs.image.planes[0])).toBeLessThan(90);
  expect(gainOf(found)).toBeGreaterThan(gainOf(plain));
});

it('restores each colour as it would alone, and keeps alpha', async () => {
  const [grey, alpha] = [INPUTS.image.planes[0], INPUTS.image.planes[0].map(() => 200)];
  const image = {
    ...INPUTS.image,
    alpha,
    planes: [grey.map((value) => 2 * value), grey, grey.map((value) => value / 2)],
  };
  const colour = await solve('deblur', { image, psf: INPUTS.psf }, {}, { workers: inlineWorkers(2), resumeEvery: 1 });
  const plain = await solve('deblur', INPUTS);
  colour.outputs.image.planes.forEach((plane, at) =>
    expect(
      relativeError(
        plane.map((value) => value * 2 ** (at - 1)),
        plain.outputs.image.planes[0],
      ),
    ).toBeLessThan(1e-6),
  );
  expect(colour.outputs.image.alpha).toBe(alpha);
});

describe('tiles', () => {
  it.each([
    [700, 9],
    [1100, 41],
    [5000, 301],
  ])('sum to one over %i pixels, with a PSF of %i', (columns, side) => {
    const whole = new Float32Array(2 * columns);
    const tiles = tilesOf({ rows: 2, columns }, square(side));
    for (const tile of tiles) addTile(whole, columns, tile, new Float32Array(2 * tile.region[2]).fill(1));
    expect([tiles.length > 1, maxAbs(whole.map((value) => value - 1)) < 1e-6]).toEqual([true, true]);
  });

  it('leave no seam', async () => {
    const inputs = taken(leaves(48, 808, 7), gaussianPsf(9, 1.6));
    const params = { weight: 0.08, noiseDeviation: 0.01 };
    const middle = (image) => cropImage(image, [385, 0, 30, 40]).planes[0];
    const tiled = await solve('deblur', inputs, params);
    const whole = await solve('deblur', { psf: inputs.psf, image: cropImage(inputs.image, [0, 0, 580, 40]) }, params);
    const [seamed, plain] = [tiled, whole].map(({ outputs }) => psnr(middle(outputs.image), middle(inputs.truth)));
    expect(Math.abs(seamed - plain)).toBeLessThan(0.2);
  });
});

describe('a PSF', () => {
  it.each(PSF_SHAPES.filter((shape) => shape !== 'motion'))(
    'of the formula %s has the width that was asked for',
    (shape) => {
      expect(
        halfWidthOf(psfOf({ shape, widthPx: 24, angleDeg: 0, aspect: 1, beta: 3, obstruction: 0 }, 41)) / 24,
      ).toBeCloseTo(1, 1.4);
    },
  );

  it('of motion at 45 degrees rises to the right', () => {
    const psf = psfOf({ shape: 'motion', widthPx: 11, angleDeg: 45, aspect: 1 }, 11);
    expect([psf.values[2 * 11 + 8] > 0, psf.values[8 * 11 + 8], ...centroidOf(psf)]).toEqual([
      true,
      0,
      expect.closeTo(5),
      expect.closeTo(5),
    ]);
  });

  it('comes from a star that is off the middle of its window, without the sky', async () => {
    const stars = planeOf(
      square(110),
      (row, column) => 50 + 9000 * ((row === 40 && column === 60) || (row === 80 && column % 9 === 0)),
    );
    const { image } = taken(stars, gaussianPsf(21, 1.7), () => random.normal());
    const { outputs } = await solve('deblur', { image }, { star: [38, 21, 21, 21], algorithm: 'richardson-lucy' });
    expect(relativeError(outputs.psf.planes[0], gaussianPsf(21, 1.7).values)).toBeLessThan(0.03);
    await expectRefusal(solve('deblur', { image }, { star: [0, 0, 15, 15] }), /holds nothing/);
  });

  it('is binned from finer samples', async () => {
    const fine = gaussianPsf(81, 8);
    const { planes, x } = await load(
      'psf',
      { 'psf.npy': Buffer.concat(encodeNpy(fine.values, [81, 81])) },
      { oversampling: 4 },
    );
    expect(relativeError(planes[0], gaussianPsf(x.count, Math.hypot(2, 12 ** -0.5)).values)).toBeLessThan(0.01);
  });
});

it.each([
  [square(1), () => 7],
  [square(30), () => 0],
  [{ rows: 1, columns: 60 }, (_, column) => column % 5],
])('copes with a picture of %o that has next to nothing in it', async (shape, valueAt) => {
  for (const algorithm of ALGORITHMS) {
    const { outputs } = await solve(
      'deblur',
      { image: asImage(planeOf(shape, valueAt)), psf: INPUTS.psf },
      { algorithm },
    );
    expect(outputs.image.planes[0].every(Number.isFinite), algorithm).toBe(true);
  }
});

it.each([
  [{ psf: undefined }, {}, /No PSF is given/],
  [{}, { psfWidthPx: 3 }, /More than one/],
  [{ psf: undefined }, { star: [110, 0, 20, 20] }, /reaches beyond/],
  [{ truth: INPUTS.psf }, {}, /differs from "image"/],
  [{ truth: undefined, image: asImage(planeOf(square(9), () => NaN)) }, {}, /Every pixel/],
])('refuses %#', (inputs, params, message) =>
  expectRefusal(solve('deblur', { ...INPUTS, ...inputs }, params), message),
);
