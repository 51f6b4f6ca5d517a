import { gzipSync } from 'node:zlib';
import { it } from 'vitest';
import { expectRefusal, load } from '../support/files.ts';

it('stops inflating at its limit a file that understates its size', async () => {
  const bomb = Buffer.concat(new Array(700).fill(gzipSync(Buffer.alloc(2 ** 24))));
  await expectRefusal(load('velocity', { 'a.npy.gz': bomb }), /holds more than the 1 GiB/);
});
