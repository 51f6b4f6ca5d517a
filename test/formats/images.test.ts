import fc from 'fast-check';
import jpeg from 'jpeg-js';
import { expect, it } from 'vitest';
import { InputError } from '../../solver/contract/errors.ts';
import { pixelAxes } from '../../solver/contract/image.ts';
import { encodeNpy } from '../../solver/formats/arrays/npy.ts';
import { memorySource } from '../../solver/formats/bytes.ts';
import { encodeDataset } from '../../solver/formats/export.ts';
import { guessKind } from '../../solver/formats/guess-kind.ts';
import { normalVector, seededRandom } from '../../solver/numerics/random.ts';
import { maxAbs } from '../../solver/numerics/vectors.ts';
import { expectRefusal, load } from '../support/files.ts';

const written = (image, extension) => Buffer.concat([...encodeDataset(image, extension)]);
const channelsOf = ({ planes, alpha }) => [...planes, ...(alpha ? [alpha] : [])];

function picture(rows, columns, channels, size = 1) {
  const planes = Array.from({ length: channels }, (_, seed) =>
    Float32Array.from(normalVector(rows * columns, seededRandom(seed)), (value) => size * Math.abs(Math.sin(value))),
  );
  return { kind: 'image', ...pixelAxes(rows, columns), alpha: channels % 2 ? undefined : planes.pop(), planes };
}

it.each(['npy', 'tif', 'fits', 'png'])('reads back its own .%s with the intensity scale', (extension) =>
  fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 5, max: 30 }),
      fc.integer({ min: 5, max: 30 }),
      fc.constantFrom(1, 3, ...(extension === 'png' ? [] : [2, 4])),
      fc.constantFrom(1e-7, 1, -300, 5e6),
      async (rows, columns, channels, size) => {
        const image = picture(rows, columns, channels, size);
        const back = await load('image', { [`a.${extension}`]: written(image, extension) });
        expect([back.z, back.x, channelsOf(back).length]).toEqual([image.z, image.x, channels]);
        channelsOf(back).forEach((plane, at) =>
          expect(maxAbs(plane.map((value, pixel) => value - channelsOf(image)[at][pixel]))).toBeLessThanOrEqual(
            extension === 'png' ? Math.abs(size) / 1e5 : 0,
          ),
        );
      },
    ),
    { seed: 1, numRuns: 25 },
  ),
);

it("writes a 16-bit picture's PNG in its own numbers, and clips an 8-bit one's at its white", async () => {
  const image = { ...picture(1, 3, 1), planes: [Float32Array.of(100, 300, 4000)] };
  const back = async (white) => (await load('image', { 'a.png': written({ ...image, white }, 'png') })).planes[0];
  expect([await back(65535), await back(255)]).toEqual([image.planes[0], Float32Array.of(100, 255, 255)]);
});

it.each([
  [1, [0, 1, 2, 3]],
  [2, [1, 0, 3, 2]],
  [3, [3, 2, 1, 0]],
  [4, [2, 3, 0, 1]],
  [5, [0, 2, 1, 3]],
  [6, [2, 0, 3, 1]],
  [7, [3, 1, 2, 0]],
  [8, [1, 3, 0, 2]],
])('turns a JPEG of the orientation %i upright', async (orientation, quarters) => {
  const data = new Uint8Array(4 * 16 * 32).map((_, at) => 60 * (2 * Number(at >= 1024) + ((at >> 6) & 1)));
  const plain = jpeg.encode({ width: 32, height: 16, data }, 95).data;
  const exif = [
    0xff,
    0xe1,
    0,
    34,
    ...Buffer.from('Exif\0\0MM\0*'),
    0,
    0,
    0,
    8,
    0,
    1,
    1,
    0x12,
    0,
    3,
    0,
    0,
    0,
    1,
    0,
    orientation,
    0,
    0,
    0,
    0,
    0,
    0,
  ];
  const { x, planes } = await load('image', { 'a.jpg': [0xff, 0xd8, ...exif, ...plain.subarray(2)] });
  expect(x.count).toBe(orientation > 4 ? 16 : 32);
  expect([0, x.count - 1, 512 - x.count, 511].map((at) => Math.round(planes[1][at] / 60))).toEqual(quarters);
});

it('reads the pages of a TIFF, and the extensions of a FITS file', async () => {
  const [first, second] = [picture(4, 6, 1), picture(3, 5, 1, 9)];
  const [a, b] = [first, second].map((image) => written(image, 'tif'));
  a.writeUInt32LE(a.length + 8, 10 + 12 * a[8]);
  b.writeUInt32LE(a.length + 256, 18 + 12 * 5);
  const extension = Buffer.from(
    written(second, 'fits')
      .toString('latin1')
      .replace(/^SIMPLE {2}= {20}T/, "XTENSION= 'IMAGE'".padEnd(30)),
    'latin1',
  );
  for (const files of [
    { 'a.tif': Buffer.concat([a, b]) },
    { 'a.fits': Buffer.concat([written(first, 'fits'), extension]) },
  ]) {
    expect(await load('image', files)).toMatchObject({
      planes: first.planes,
      warnings: expect.stringMatching(/has 2 pages/),
    });
    expect(await load('image', files, { page: 2 })).toMatchObject({ planes: second.planes, warnings: '' });
    await expectRefusal(load('image', files, { page: 3 }), /no page 3/);
  }
});

it('finds saturation and missing values, and takes channels first or last', async () => {
  const npy = (values, shape) => ({ 'a.npy': Buffer.concat(encodeNpy(Float64Array.from(values), shape)) });
  expect(await load('image', npy([0, 7, 4095, Infinity], [2, 2]), { missingValue: 0 })).toMatchObject({
    saturation: 4095,
    planes: [Float32Array.of(NaN, 7, 4095, NaN)],
  });
  expect((await load('image', npy(new Array(30).keys(), [3, 2, 5]))).planes[2][0]).toBe(20);
  await expectRefusal(load('image', npy(new Array(216).keys(), [6, 6, 6])), /not that of a picture/);
  await expectRefusal(load('psf', npy([1, -1, 1, -1], [2, 2])), /no point-spread function/);
  const kinds = [
    npy([0.1, 0.2, 0.3, 0.4], [2, 2]),
    npy([0, 0.9, 0.3, 0.4], [2, 2]),
    npy([1500, 1600, 1700, 1800], [2, 2]),
  ].map((files) => guessKind(memorySource('a.npy', files['a.npy'])));
  expect(await Promise.all(kinds)).toEqual(['psf', 'image', 'velocity']);
});

it.each(['tif', 'fits', 'png', 'jpg'])('gives a picture or advice for a damaged .%s', (extension) => {
  const whole =
    extension === 'jpg'
      ? jpeg.encode({ width: 16, height: 16, data: new Uint8Array(1024).map((_, at) => at) }).data
      : written(picture(9, 7, 3), extension);
  return fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.nat(Math.min(700, whole.length - 1)), fc.nat(255)), { maxLength: 3 }),
      fc.option(fc.nat(whole.length)),
      async (changes, end) => {
        const bytes = Buffer.from(whole.subarray(0, end ?? undefined));
        for (const [at, value] of changes) bytes[at] = value;
        const found = await load('image', { [`a.${extension}`]: bytes }).catch((error) => error);
        if (found instanceof Error) expect(found, found.stack).toBeInstanceOf(InputError);
        else expect(found.planes[0].length).toBe(found.z.count * found.x.count);
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});
