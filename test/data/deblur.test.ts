import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { cropImage } from '../../solver/contract/image.ts';
import { SHARED, loadNpy, runJob, scratchFolder } from '../support/cli.ts';
import { solve } from '../support/in-process.ts';
import { sharedImage } from '../support/models.ts';
import { psnr } from '../support/pictures.ts';
import { mean } from '../support/scores.ts';

const [folder, remove] = scratchFolder();
afterAll(remove);

it('averages 30.4 dB or more on the eight synthetic cases, with no parameters', async () => {
  const scores = [];
  for (const name of ['camera', 'hubble', 'satellite', 'text'].flatMap((image) => [
    `${image}_gauss2`,
    `${image}_levin1`,
  ])) {
    const file = (part) => join(SHARED, `data/images/bench/${name}_${part}.npy`);
    await runJob(folder, name, { method: 'deblur', inputs: { image: file('blurred'), psf: file('psf') } });
    const [found, truth] = [loadNpy(join(folder, name, 'image.npy')), loadNpy(file('truth'))];
    expect(found.shape).toEqual(truth.shape);
    scores.push(psnr(found.values, truth.values));
  }
  console.info(mean(scores));
  expect(mean(scores)).toBeGreaterThanOrEqual(30.4);
});

it('reads a big-endian TIFF of many strips, and finds where its 12 bits are full', async () => {
  const { planes, saturation } = await sharedImage('real/1-162hrh2ax2.tif');
  expect([saturation, mean(Float64Array.from(planes[0]))]).toEqual([4095, expect.closeTo(787.1845, 3)]);
});

it.each([
  ['h_edge_mono.tif', undefined],
  ['v_edge_mono.tif', undefined],
  ['Test_edge1.tif', undefined],
  ['cygnus_radiograph_edge.png', undefined],
])('measures the real edge %s, and its kernel steepens it', async (name, region) => {
  const image = await sharedImage(`real/edges/${name}`);
  const { metrics, outputs } = await solve('edge-psf', { image }, { region, sweeps: 2000 });
  const part = cropImage(image, [0, 0, image.x.count, Math.min(200, image.z.count)]);
  const sharpened = (await solve('deblur', { image: part, psf: outputs.psf }, { algorithm: 'tv' })).outputs.image;
  expect((await solve('edge-psf', { image: sharpened }, { sweeps: 2000 })).metrics.mtf50CyclesPerPx).toBeGreaterThan(
    1.3 * metrics.mtf50CyclesPerPx,
  );
});
