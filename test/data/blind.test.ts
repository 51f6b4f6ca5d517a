import { expect, it } from 'vitest';
import { solve } from '../support/in-process.ts';
import { alignedPsnr } from '../support/levin.ts';
import { sharedImage } from '../support/models.ts';
import { mean } from '../support/scores.ts';

it('gains 4 dB or more on the 32 real shaken captures, with no parameters, and harms two at most', async () => {
  const [before, after] = [[], []];
  for (let at = 0; at < 32; at++) {
    const [truth, image] = await Promise.all(
      ['', `_kernel${1 + (at % 8)}_img`].map((end) => sharedImage(`real/levin/im${1 + (at >> 3)}${end}.png`)),
    );
    before.push(alignedPsnr(image.planes[0], truth.planes[0], 255));
    after.push(alignedPsnr((await solve('blind-deblur', { image })).outputs.image.planes[0], truth.planes[0], 255));
  }
  const gains = after.map((score, at) => score - before[at]);
  console.info(mean(before), mean(after), gains.map((gain) => gain.toFixed(1)).join(' '));
  expect(mean(gains)).toBeGreaterThanOrEqual(4);
  expect(gains.filter((gain) => gain < 0).length).toBeLessThanOrEqual(2);
});
