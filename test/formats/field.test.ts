import { describe, expect, it } from 'vitest';
import { memorySource } from '../../solver/formats/bytes.ts';
import { guessKind } from '../../solver/formats/guess-kind.ts';
import { AIRBORNE_EXPORT, CMD_EXPORT, OFFSETS, WRAPPED_LOG, angleStack } from '../support/field-files.ts';
import { expectRefusal, load } from '../support/files.ts';
import { expectNear } from '../support/near.ts';

async function read(...given) {
  const { columns, warnings } = await load(...given);
  return {
    warnings,
    ...Object.fromEntries(
      columns.map(({ name, values }) => [name, Array.from(values, (own) => Number(own.toPrecision(10)))]),
    ),
  };
}

/** McNeill's apparent conductivity in mS/m. */
const apparent = (ratio, hz, spacing) => (4000 * ratio) / (2 * Math.PI * hz * 4e-7 * Math.PI * spacing ** 2);

it.each([
  ['soundings', CMD_EXPORT],
  ['soundings', AIRBORNE_EXPORT],
  ['soundings', AIRBORNE_EXPORT.replace(/\r?\n/, '\0\0\r\n')],
  ['log', WRAPPED_LOG],
  ['offsets', OFFSETS],
  ['amplitudes', 'il,xl,pp10,pp20\n1,1,0.1,0.2\n'],
])('knows a file of %s by its contents', async (kind, text) =>
  expect(await guessKind(memorySource('a.txt', Buffer.from(text)))).toBe(kind),
);

describe('soundings', () => {
  it("join a CMD's two orientations by position, with notes and degrees and minutes", async () => {
    const lines = CMD_EXPORT.split('\r\n');
    const own = await read(
      'soundings',
      { 'lineHi.dat': CMD_EXPORT, 'lineLo.dat': [lines[0], ...lines.slice(1).reverse()].join('\n') },
      { instrument: 'cmd-explorer', heightM: 1 },
    );
    expect(own).toMatchObject({
      warnings: '',
      longitude: [-2.25, -2.25, -2.25],
      'HCP2.82f10000h1_f1m': [12, 22, 32],
      'VCP4.49f10000h1_inph': [1.3, 2.3, 3.3],
    });
    // A minute of latitude is 1853.3 m there.
    expectNear([own.y[0], own.y[2]], [1.8533, -1.8533], 1e-4);
    expect((await read('soundings', { 'a.dat': CMD_EXPORT })).warnings).toMatch(
      /cmd-mini-explorer[^]*neither Hi nor Lo[^]*height/,
    );
  });

  it("take a helicopter's coils from its header, and pass over its dummies and line marks", async () => {
    const own = await read('soundings', { a: AIRBORNE_EXPORT });
    expect(own).toMatchObject({
      warnings: '',
      height: [30.5, 31.5, 32.5],
      HCP8f400h0_inph: [1, NaN, 1.02],
      VCA9f5000h0_inph: [1, 1.025, 1.05],
    });
    expectNear([own.HCP8f400h0[0], own.VCA9f5000h0[0]], [apparent(9e-4, 400, 8), apparent(2e-4, 5000, 9)], 1e-9);
  });

  it('know the columns of a GEM-2 and of a DUALEM', async () => {
    expectNear(
      (await read('soundings', { a: 'X,Y,I_9825Hz,Q_9825Hz\n0,0,400,2800\n' }))['HCP1.66f9825h0'],
      [apparent(2.8e-3, 9825, 1.66)],
      1e-9,
    );
    expect(await read('soundings', { a: 'x,y,HCP2QP,HCP2IP,PRP2QP\n0,0,30,327.67,20\n' })).toMatchObject({
      HCP2f9000h0: [30],
      HCP2f9000h0_inph: [NaN],
      'PRP2.1f9000h0': [20],
    });
  });

  it('map any other columns, in-phase and quadrature in either order', async () => {
    const coils = [
      { column: 'second', inPhaseColumn: 3, unit: 'ppt', orientation: 'VCP', spacingM: 2, frequencyHz: 1000 },
    ];
    const own = await read(
      'soundings',
      { a: 'place;second;first\n5;1,5;0,2\n6;2;0,3' },
      { coils, heightM: 0.5, columns: { x: 'place' } },
    );
    expect(own).toMatchObject({ x: [5, 6], 'VCP2f1000h0.5_inph': [0.2, 0.3] });
    expectNear(own['VCP2f1000h0.5'][0], apparent(1.5e-3, 1000, 2), 1e-9);
    await expectRefusal(load('soundings', { a: 'place,second\n5,1\n' }), /No column/);
  });
});

describe('a well log', () => {
  it('may be wrapped, in feet and in slowness, and loses what no rock has', async () => {
    expect(await read('log', { a: WRAPPED_LOG })).toEqual({
      warnings: expect.stringMatching(/too fast.*1 row/),
      depth_m: [304.8, 305.1048, 305.4096],
      vp_mps: [3048, NaN, NaN],
      vs_mps: [1524, 1604.210526, NaN],
      density_kgm3: [2300, 2310, 2320],
    });
  });

  it('is read in the unit that its values allow, with a warning', async () => {
    const own = await read('log', { a: WRAPPED_LOG.replaceAll('US/F', 'KM/S') });
    expect([own.vp_mps[0], own.vs_mps[0], own.warnings]).toEqual([
      3048,
      1524,
      expect.stringMatching(/cannot be km\/s. It is read as us\/ft/),
    ]);
    expect((await read('log', { a: 'depth,vp,vs,rho\n10,2.5,1.2,2.1\n' })).vs_mps).toEqual([1200]);
  });

  it('is refused if it is cut off', () =>
    expectRefusal(load('log', { a: WRAPPED_LOG.slice(0, -8) }), /ends within a depth step/));
});

describe('offsets', () => {
  it('come in metres, whatever the header calls them', async () => {
    const wanted = { warnings: '', east_m: [0.012, -0.008], north_m: [-0.03, 0.02], up_m: [0.004, -0.001] };
    expect(await read('offsets', { a: OFFSETS })).toMatchObject({
      ...wanted,
      latitude: [45.25, 45.5],
      sigma_up_m: [0.005, 0.006],
    });
    expect(
      await read('offsets', { a: '# Offsets in cm\nUz;Uy;Ux;y (km);x (km)\n0,4;-3;1,2;2;1\n-0,1;2;-0,8;4;3' }),
    ).toEqual({ ...wanted, x_m: [1000, 3000], y_m: [2000, 4000] });
    expect(await read('offsets', { a: '10 45 12 -30 4\n11 46 -8 20 -1' }, { unit: 'mm' })).toMatchObject({
      ...wanted,
      warnings: expect.stringMatching(/taken as longitude, latitude, east/),
    });
  });

  it('are refused where they cannot be right', async () => {
    await expectRefusal(load('offsets', { a: 'lon lat e n\n10 45 120 3\n' }), /displacement of 120 m/);
    await expectRefusal(load('offsets', { a: 'lon lat e n\n45 120 1 3\n' }), /beyond 90/);
    await expectRefusal(load('offsets', { a: 'lon lat first n\n45 12 1 3\n' }), /known as "east"/);
  });
});

describe('amplitudes', () => {
  const timeAt = (inline, crossline) => 0.45 + 0.0013 * inline + 0.0071 * crossline;
  const near = (inline, crossline) => inline / 100 - crossline / 1000;
  const cells = [
    [10, 5],
    [10, 7],
    [12, 6],
  ];
  const horizon = (shift) => cells.map((cell) => [...cell, 1000 * (timeAt(...cell) + shift)].join(' ')).join('\n');
  const stacks = { 'near_5-15.sgy': angleStack(near, timeAt), 'far_32deg.sgy': angleStack(() => -0.2, timeAt) };

  it('are read off stacks between their samples, and at the peak near a rough horizon', async () => {
    for (const [shift, options] of [
      [0, {}],
      [0.006, { windowS: 0.01 }],
    ]) {
      const own = await read('amplitudes', { ...stacks, 'top.txt': horizon(shift) }, options);
      expectNear([...own.angle_10, ...own.angle_32], [...cells.map((cell) => near(...cell)), -0.2, -0.2, -0.2], 0.01);
    }
    const unnamed = {
      'a.sgy': angleStack(near, timeAt, { 37: 8 }),
      'b.sgy': angleStack(near, timeAt, { 37: 24 }),
      'top.txt': `${horizon(0)}\n14 5 500`,
    };
    expect(await read('amplitudes', unnamed)).toMatchObject({
      warnings: expect.stringMatching(/1 point/),
      angle_24: expect.arrayContaining([NaN]),
    });
    await expectRefusal(load('amplitudes', { ...stacks, 'top.txt': horizon(0) }, { inlineByte: 9 }), /No point/);
  });

  it('are the same from one table and from a map for each angle', async () => {
    const table = await read(
      'amplitudes',
      { a: 'Xline,Inline,X,Y,PP 10,PP 30\n1,1,9,9,1,5\n2,1,9,9,2,6\n1,2,9,9,3,-999.25\n2,2,9,9,4,8\n' },
      { gain: -0.1 },
    );
    expect(table).toEqual({
      warnings: '',
      inline: [1, 1, 2, 2],
      crossline: [1, 2, 1, 2],
      angle_10: [-0.1, -0.2, -0.3, -0.4],
      angle_30: [-0.5, -0.6, NaN, -0.8],
    });
    expect(
      await read(
        'amplitudes',
        { 'near.txt': '1 2\n3 4', 'far.txt': '5 6\nNaN 8' },
        { gain: -0.1, anglesDeg: [10, 30] },
      ),
    ).toEqual(table);
    await expectRefusal(load('amplitudes', { 'near.txt': '1 2\n3 4', 'far.txt': '5 6\n7 8' }), /angles of the 2 maps/);
  });
});
