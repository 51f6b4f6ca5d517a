// Conductivity meters, wells and earthquakes, from the files as they were published.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { memorySource } from '../../solver/formats/bytes.ts';
import { guessKind } from '../../solver/formats/guess-kind.ts';
import { covariance } from '../../solver/numerics/sampling/diagnostics.ts';
import { interpolate, summarise } from '../../solver/numerics/statistics.ts';
import { difference, joined, norm, relativeError, vectorOf } from '../../solver/numerics/vectors.ts';
import { SHARED, fathom } from '../support/cli.ts';
import { sectionOf } from '../support/field.ts';
import { load } from '../support/files.ts';
import { solve, solveOnThreads } from '../support/in-process.ts';
import { columnOf, expectBetween, expectNear } from '../support/near.ts';

const pathOf = (name) => join(SHARED, 'data', name);
const open = (kind, name, options) => load(kind, { [name]: readFileSync(pathOf(name)) }, options);

/** As the folders' SOURCES.md count them. */
const ROWS = {
  'coverCropHi.dat': 30,
  'coverCropLo.dat': 30,
  'coverCropTransect.csv': 30,
  'potatoesHi.dat': 4721,
  'potatoesLo.dat': 3792,
  'middelkerke-hi.dat': 5717,
  'eca_raw.csv': 43,
  'eca_calibration.csv': 43,
  'eri_ec.csv': 43,
  'peat-depth.dat': 50,
  'leith_emi_heads.csv': 543,
  'DualemTexel_27-03-2024.csv': 2215,
  'groundbasedMaxMin.xyz': 115,
  'airborneLangeoogFl16.XYZ': 595,
  'well_2.las': 4117,
  'well_5.las': 1313,
  'P-135_out.LAS': 4951,
  'Houlie_et_al_2014.txt': 14,
  '20150425Nepal_ARIA_Final_Offsets_v4.txt': 13,
};
const FILES = Object.entries({ fdem: 'soundings', wells: 'log', gnss: 'offsets' }).flatMap(([folder, kind]) =>
  readdirSync(pathOf(folder), { recursive: true })
    .filter((name) => /\.(?!md)\w+$/.test(name))
    .map((name) => [join(folder, name), /eri_ec|peat/.test(name) ? 'table' : kind]),
);

it.each(FILES)('%s imports as %s, and is inspected as that', async (name, kind) => {
  expect(await guessKind(memorySource(name, readFileSync(pathOf(name))))).toBe(kind);
  expect((await open(kind, name)).columns[0].values).toHaveLength(ROWS[name.split(/[\\/]/).at(-1)]);
  const { code, stdout } = await fathom('inspect', pathOf(name), '--json');
  expect([code, JSON.parse(stdout).kind]).toEqual([0, kind]);
});

it("has the wells' published means, and warns of the mislabelled unit", async () => {
  const [second, fifth, wrapped] = await Promise.all(
    ['well_2.las', 'well_5.las', 'P-135_out.LAS'].map((name) => open('log', `wells/${name}`)),
  );
  const meanOf = (log, name, change = (own) => own) => summarise(columnOf(log, name).map(change)).mean;
  const slowness = (own) => 304800 / own;
  expectNear(
    [
      meanOf(second, 'vp_mps'),
      meanOf(second, 'density_kgm3'),
      meanOf(fifth, 'vp_mps', slowness),
      meanOf(fifth, 'vs_mps', slowness),
      meanOf(wrapped, 'vs_mps', slowness),
    ],
    [2977.1, 2243.4, 114.44, 276.3, 111.681],
    2e-4,
  );
  expect([second.warnings, fifth.warnings, wrapped.warnings]).toEqual([
    expect.stringMatching(/1 row/),
    expect.stringMatching(/cannot be km\/s/),
    '',
  ]);
  expect(JSON.parse((await fathom('inspect', pathOf('wells/well_5.las'), '--json')).stdout).warnings.join()).toMatch(
    /cannot be km\/s/,
  );
  expectBetween((await solve('avo', { well: second }, { horizonDepthM: 2153 })).settings.velocityRatio, 0.35, 0.55);
});

describe('Boxford', () => {
  const invert = async (name, params, options) =>
    solveOnThreads(
      'fdem-section',
      { soundings: await open('soundings', `fdem/boxford-calib/${name}`, options) },
      params,
    );
  const depthsOf = ({ columns }) =>
    columns.filter(({ name }) => /^d[\d.]+$/.test(name)).map(({ name }) => Number(name.slice(1)));

  it('is nearer the ERT than sounding by sounding, and follows the peat', async () => {
    const [ert, peat] = await Promise.all(
      ['eri_ec.csv', 'peat-depth.dat'].map((name) => open('table', `fdem/boxford-calib/${name}`)),
    );
    const atErtDepths = (outcome) => {
      const [section, depths] = [sectionOf(outcome), depthsOf(outcome.outputs.layers)];
      return depthsOf(ert).map((depth) =>
        vectorOf(43, (at) => 1000 * interpolate(depths, section.subarray(20 * at), depth)),
      );
    };
    const distance = (outcome) =>
      norm(difference(joined(atErtDepths(outcome)), joined(ert.columns.map(({ values }) => values))));
    const coupled = await invert('eca_calibration.csv');
    for (const terms of [undefined, 0, 1, 2])
      expect(distance(coupled)).toBeLessThan(
        distance(await invert('eca_calibration.csv', { solver: 'separate', terms })),
      );
    const probed = columnOf(coupled.outputs.layers, 'x').map((x) =>
      interpolate(...peat.columns.map(({ values }) => values), x),
    );
    const shallow = atErtDepths(coupled)[4];
    expect(
      covariance(probed, shallow) / Math.sqrt(covariance(probed, probed) * covariance(shallow, shallow)),
    ).toBeGreaterThan(0.8);
  });

  it("gives one section from the meter's own readings and from those that EMagPy converted", async () => {
    expect(
      relativeError(
        sectionOf(await invert('eca_raw.csv', {}, { calibration: 'F-1m' })),
        sectionOf(await invert('eca_calibration.csv')),
      ),
    ).toBeLessThan(0.02);
  });
});

it('fits all six coils of the helicopter, the coaxial one too', async () => {
  const { metrics, warnings } = await solveOnThreads(
    'fdem-section',
    { soundings: await open('soundings', 'fdem/multifrequency/airborneLangeoogFl16.XYZ') },
    { spacingM: 20 },
  );
  expect([metrics.relativeResidual < 0.05, warnings]).toEqual([true, []]);
});

describe('with no setting', () => {
  const faultOf = async (name) =>
    (await solveOnThreads('fault', { offsets: await open('offsets', `gnss/${name}`) })).metrics;

  it('Parkfield is right-lateral on a steep plane, and of magnitude 6.0', async () => {
    const { magnitude, strikeDeg, dipDeg, rakeDeg } = await faultOf('Houlie_et_al_2014.txt');
    expectBetween(magnitude, 5.8, 6.2);
    expectBetween(strikeDeg % 180, 128, 148);
    expect([dipDeg > 75, Math.abs(rakeDeg) > 165]).toEqual([true, true]);
  });

  it('Gorkha is a shallow thrust of magnitude 7.8', async () => {
    const { magnitude, strikeDeg, dipDeg, rakeDeg, largestScaleReduction } = await faultOf(
      '20150425Nepal_ARIA_Final_Offsets_v4.txt',
    );
    expect(largestScaleReduction).toBeLessThan(1.2);
    expectBetween(magnitude, 7.5, 8.1);
    expectBetween(strikeDeg, 255, 315);
    expectBetween(dipDeg, 1, 20);
    expectBetween(rakeDeg, 60, 120);
  });
});
