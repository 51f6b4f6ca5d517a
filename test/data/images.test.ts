import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { summarise } from '../../solver/numerics/statistics.ts';
import { SHARED } from '../support/cli.ts';
import { load } from '../support/files.ts';

const FORMATS = join(SHARED, 'data/images/formats');

it.each(Object.entries(JSON.parse(readFileSync(join(FORMATS, 'expected.json'), 'utf8')).files))(
  'imports %s',
  async (name, expected) => {
    const { z, x, planes, alpha } = await load('image', { [name]: readFileSync(join(FORMATS, name)) });
    const channels = alpha ? [...planes, alpha] : planes;
    const parts = channels.map(summarise);
    const size = Math.max(-expected.min, expected.max);
    // JPEG decoders differ, most of all in how they spread the colour.
    const [each, overall] = name.endsWith('.jpg') ? [12, 1] : [1e-6 * size, 1e-6 * size];
    expect([z.count, x.count, channels.length]).toEqual([...expected.shape, 1].slice(0, 3));
    expect(Math.abs(Math.min(...parts.map(({ min }) => min)) - expected.min)).toBeLessThanOrEqual(overall);
    expect(Math.abs(Math.max(...parts.map(({ max }) => max)) - expected.max)).toBeLessThanOrEqual(overall);
    expect(Math.abs(summarise(parts.map(({ mean }) => mean)).mean - expected.mean)).toBeLessThanOrEqual(overall);
    expect(channels.length * (z.count * x.count - parts[0].finite)).toBe(expected.nan_count);
    for (const { row, col, value } of expected.pixels) {
      [value].flat().forEach((own, channel) => {
        const found = channels[channel][row * x.count + col];
        expect(own === null ? Number.isNaN(found) : Math.abs(found - own) <= each, `${row} ${col}: ${found}`).toBe(
          true,
        );
      });
    }
  },
);
