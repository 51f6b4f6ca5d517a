import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { summarise } from '../../solver/numerics/statistics.ts';
import { relativeError } from '../../solver/numerics/vectors.ts';
import { inspectFile } from '../../solver/formats/inspect.ts';
import { withFiles } from '../../solver/runtime/file-source.ts';
import { loadInput, resolveInput } from '../../solver/runtime/inputs.ts';
import { detectFormat, openTraces } from '../../solver/formats/open.ts';
import { SHARED, fathom } from '../support/cli.ts';

const DATA = join(SHARED, 'data');
const quiet = () => {};
const load = (kind, reference) =>
  withFiles((files) => loadInput(resolveInput(kind, kind, reference, DATA), files, quiet));
const EXACT = [
  'container',
  'endian',
  'format',
  'traces',
  'samples',
  'dt_us',
  'max_abs',
  'text_encoding',
  'coord_scalar',
  'first_offset',
  'distinct_field_records',
  'distinct_source_x',
];
const CLOSE = ['first_source_x', 'first_receiver_x', 'last_receiver_x', 'first_cdp_x', 'delay_s'];

describe.each(['segy', 'field'])('%s', (folder) => {
  it.each(Object.entries(JSON.parse(readFileSync(join(DATA, folder, 'expected.json'), 'utf8'))))(
    '%s matches expected.json',
    async (name, expected) => {
      const found = await withFiles((files) => inspectFile(files.open(join(DATA, folder, name)), {}, quiet));
      const stated = (keys) => keys.filter((key) => (expected[key] ?? null) !== null);
      for (const key of stated(EXACT)) expect(found[key], key).toBe(expected[key]);
      // The expected positions are those of the standard header, which an extension overrides.
      for (const key of expected.extra_trace_headers ? [] : stated(CLOSE))
        expect(found[key], key).toBeCloseTo(expected[key], 6);
      for (const key of stated(['sum', 'sum_abs']))
        expect(Math.abs(found[key] - expected[key]), key).toBeLessThanOrEqual(1e-9 * expected.sum_abs);
    },
  );
});

it('decodes packed SEG-2 samples as the seismograph does', async () => {
  const stem = join(DATA, 'segy/seg2/20180307_031245000.0');
  const expected = gunzipSync(readFileSync(`${stem}.DAT.gz`))
    .toString()
    .trim()
    .split(/\s+/)
    .map(Number);
  const values = new Float64Array(2048);
  await withFiles((files) =>
    openTraces(files.open(`${stem}.seg2`), detectFormat(files.open(`${stem}.seg2`)), {}, quiet).readTrace(0, values),
  );
  expect(
    relativeError(
      values.map((value) => value * 0.001199),
      expected,
    ),
  ).toBeLessThan(1e-6);
});

it('prints the same through the command', async () => {
  const { stdout } = await fathom('inspect', join(DATA, 'segy/segyio/小文件.sgy'), '--json');
  expect(JSON.parse(stdout)).toMatchObject({ traces: 25, samples: 50, dt_us: 4000, max_abs: 5.240489959716797 });
});

it.each([
  ['field/refraction_line/*.dat', [-2.5, 27.5, 57.5, 87.5, 117.5, 147.5, 177.5, 207.5, 221], 48, [0, 0]],
  ['field/masw_wghs/*.dat', [-20, -10, -5, -5, 51, 56, 66], 24, [0, 0]],
  ['field/judi_synthetic_segy/*.segy', [100, 1100], 120, [20, 50]],
])('imports %s with its geometry', async (pattern, sourceX, stations, depths) => {
  const { sources, receivers } = (await load('shots', pattern)).acquisition;
  expect([[...sources.x], receivers.x.length, [sources.z[0], receivers.z[0]]]).toEqual([sourceX, stations, depths]);
});

it.each([
  ['marmousi_II_marine.vp', { shape: [174, 500] }, [174, 500, 1500, 4766.604, 2965.497]],
  ['vp_marmousi_bi', { shape: [401, 1601], unit: 'km/s' }, [401, 1601, 1028, 4700, 2667.93]],
  ['overthrust_true.vp', { shape: [186, 800] }, [186, 800, 2359.88, 6000, 4497.066]],
  ['SEGmodel2Dsalt.dat', {}, [128, 256, 1500, 4480, 2360.419]],
  ['VelBP2004.50mx50m.249x600grid.saltdome.txt', {}, [249, 600, 1429, 4790, 3520.272]],
  ['BGCompass_tti.jld', { unit: 's2/km2' }, [171, 325, 1480, 4645.4, 2768.46]],
])('imports the model %s, top row up', async (name, options, expected) => {
  const { z, x, values } = await load('velocity', { path: `models/${name}`, spacingM: 10, ...options });
  const { min, max, mean } = summarise(values);
  expect(relativeError([z.count, x.count, min, max, mean], expected)).toBeLessThan(1e-5);
  expect(summarise(values.subarray(0, x.count)).mean).toBeLessThan(0.7 * summarise(values.subarray(-x.count)).mean);
});

it.each([
  ['marmousi_II_marine.vp', [500, 174]],
  ['marmousi_II_marine.vs', [500, 174]],
  ['marmousi_II_marine.rho', [500, 174]],
  ['marmousi_II_start_1D.vp', [500, 174]],
  ['marmousi_II_smooth2.vp', [500, 174]],
  ['vp_marmousi_bi', [1601, 401]],
  ['overthrust_true.vp', [800, 186]],
  ['overthrust_start_smooth2.vp', [800, 186]],
])('guesses the shape of the raw file %s', async (name, shape) => {
  expect((await withFiles((files) => inspectFile(files.open(join(DATA, 'models', name)), {}, quiet))).shape).toEqual(
    shape,
  );
});
