import { describe, expect, it } from 'vitest';
import { shotAt } from '../../solver/contract/acquisition.ts';
import { expectRefusal, load, traceOf } from '../support/files.ts';
import { buildSeg2, buildSegy } from '../support/segy-builder.ts';

const VALUES = [0, 1, 100, 37, 5];

/** Two shots of three traces; `header` adds to or replaces their fields. */
function line(header = () => ({}), values = VALUES) {
  return [0, 1].flatMap((shot) =>
    [0, 1, 2].map((channel) => ({
      values,
      header: { 9: shot + 1, 73: 100 + 50 * shot, 81: 200 + 10 * channel, ...header(shot, channel) },
    })),
  );
}

const shots = (bytes, options) => load('shots', { 'line.sgy': bytes }, options);
const receiverX = ({ acquisition }) => shotAt(acquisition, 0).receivers.map(({ x }) => x);
const depths = ({ acquisition }) => [
  acquisition.sources.z[0],
  ...shotAt(acquisition, 0).receivers.map(({ z }) => z + 0),
];

describe.each([false, true])('little-endian %s', (little) => {
  it.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 15, 16])('reads sample format %i', async (format) => {
    const values = format < 10 ? [0, 1, -100, 37, -5] : [0, 1, 200, 37, 255];
    const gathers = await shots(buildSegy(line(undefined, values), { format, little }));
    expect(traceOf(gathers, 5)).toEqual(values);
    expect([gathers.intervalS, ...receiverX(gathers)]).toEqual([0.004, 200, 210, 220]);
  });

  it('reads SU whose sample count is the same in both byte orders, under any name', async () => {
    const values = Array.from({ length: 257 }, (_, sample) => Math.fround(Math.sin(sample)));
    expect(
      traceOf(await load('shots', { stack: buildSegy(line(undefined, values), { little, su: true }) }), 3),
    ).toEqual(values);
  });
});

describe('headers that disagree', () => {
  it.each([
    ['binary header', { binary: { 3221: 7 } }, undefined],
    ['trace headers', {}, () => ({ 115: 462 })],
  ])('takes the sample count that fits the size, not that of the %s', async (_, options, header) => {
    const gathers = await shots(buildSegy(line(header), options));
    expect(traceOf(gathers, 5)).toEqual(VALUES);
    expect(gathers.warnings).toMatch(/5 fits the file's size/);
  });

  it.each([20, 40000])('reads an interval of %i microseconds', async (intervalUs) => {
    expect((await shots(buildSegy(line(), { intervalUs }))).intervalS).toBe(intervalUs / 1e6);
  });

  it('asks for an interval that is missing', async () => {
    await expectRefusal(shots(buildSegy(line(), { intervalUs: 0 })), /no sample interval.*intervalS/);
    expect((await shots(buildSegy(line(), { intervalUs: 0 }), { intervalS: 0.002 })).intervalS).toBe(0.002);
  });

  it('follows traces of varying length', async () => {
    const traces = line().map((trace, index) => ({ ...trace, values: VALUES.slice(0, 5 - (index % 3)) }));
    expect(traceOf(await shots(buildSegy(traces)), 5)).toEqual([0, 1, 100, 0, 0]);
  });

  it('ignores a count of extended texts that are not there', async () => {
    expect(traceOf(await shots(buildSegy(line(), { binary: { 3505: 12 } })), 5)).toEqual(VALUES);
  });
});

it("reads revision 2's extended texts, trace header extension and trailer", async () => {
  const double = (value) => Buffer.from(Float64Array.of(value).buffer).reverse();
  const traces = line().map((trace, index) => ({ ...trace, extension: { 113: double(200.125 + (index % 3)) } }));
  const binary = { 3501: 0x0200, 3505: -1, 3509: 1, 3529: 1, 3273: double(62.5) };
  const after = ['((SEG: Location))', '((SEG: EndText))'].map((stanza) => Buffer.from(stanza.padEnd(3200)));
  const gathers = await shots(Buffer.concat([buildSegy(traces, { binary, after }), Buffer.alloc(3200, ' ')]));
  expect([gathers.intervalS, ...receiverX(gathers), ...traceOf(gathers, 5)]).toEqual([
    62.5e-6,
    200.125,
    201.125,
    202.125,
    ...VALUES,
  ]);
});

it('says where a cut-off file ends, and offers the complete traces', async () => {
  const bytes = buildSegy(line()).subarray(0, -100);
  await expectRefusal(
    shots(bytes),
    /line.sgy ends 160 bytes into trace 6. Import the 5 complete traces with "completeTracesOnly"/,
  );
  expect((await shots(bytes, { completeTracesOnly: true })).acquisition.receiverOf).toHaveLength(5);
});

describe('positions', () => {
  it.each([
    [-100, {}, {}, 2],
    [0, {}, {}, 200],
    [10, {}, {}, 2000],
    [1, { 3255: 2 }, {}, 60.96],
    [82, {}, { coordinateScalar: -10 }, 20],
  ])('applies the scalar %i', async (scalar, binary, options, expected) => {
    expect(
      receiverX(
        await shots(
          buildSegy(
            line(() => ({ 71: scalar })),
            { binary },
          ),
          options,
        ),
      )[0],
    ).toBeCloseTo(expected, 9);
  });

  it('reads fields from other bytes', async () => {
    const bytes = buildSegy(line((_, channel) => ({ 81: 0, 189: 7 * channel + 1, 233: 4 })));
    await expectRefusal(shots(bytes), /no receiver positions.*headerBytes/);
    const gathers = await shots(bytes, { headerBytes: { receiverX: 189, sourceDepth: { byte: 233, type: 'int16' } } });
    expect([...receiverX(gathers), depths(gathers)[0]]).toEqual([1, 8, 15, 4]);
  });

  it('falls back on the offsets', async () => {
    expect(receiverX(await shots(buildSegy(line((_, channel) => ({ 81: 0, 37: 10 - 30 * channel })))))).toEqual([
      50, 80, 110,
    ]);
  });

  // Along a 3-4-5 triangle, in map coordinates.
  const oblique = buildSegy(
    line((shot, channel) => ({
      73: 500000 + 40 * shot,
      77: 6e6 + 30 * shot,
      81: 500080 + 8 * channel,
      85: 6000060 + 6 * channel,
    })),
  );

  it('projects an oblique line, keeping the true offsets', async () => {
    const gathers = await shots(oblique);
    expect([...gathers.acquisition.sources.x, ...receiverX(gathers)].map((x) => +x.toFixed(6))).toEqual([
      500000, 500050, 500100, 500110, 500120,
    ]);
    expect(gathers.warnings).toMatch(/azimuth of 53.1/);
  });

  it('projects on a given line', async () => {
    const gathers = await shots(oblique, { line: { eastingM: 499920, northingM: 5999940, azimuthDeg: 53.130102 } });
    expect(receiverX(gathers)[0]).toBeCloseTo(200, 4);
  });

  it('warns of a crooked line', async () => {
    expect((await shots(buildSegy(line((_, channel) => ({ 85: 15 * (channel % 2) }))))).warnings).toMatch(
      /off a straight line/,
    );
  });

  it('turns seconds of arc into metres', async () => {
    // At the equator, a degree of longitude is 111,319.5 m.
    const [first, , third] = receiverX(await shots(buildSegy(line(() => ({ 89: 2 })))));
    expect(third - first).toBeCloseTo((20 * 111319.5) / 3600, 2);
  });

  it.each([
    ['a marine survey', () => ({ 49: 60, 41: -80, 69: -10 }), {}, [6, 8, 8, 8]],
    ['a source depth given twice', () => ({ 49: 6, 45: -6, 41: -8 }), {}, [6, 8, 8, 8]],
    ['depths in the elevation fields', () => ({ 45: 20, 41: 50 }), {}, [20, 50, 50, 50]],
    ['a land line', (_, channel) => ({ 45: 348, 49: 10, 41: 350 - channel }), {}, [12, 0, 1, 2]],
    ['a land line without source elevations', (_, channel) => ({ 41: 348 + channel }), {}, [2, 2, 1, 0]],
    ['a given datum', () => ({ 45: 350, 41: 350 }), { datumM: 360 }, [10, 10, 10, 10]],
    [
      'flattened ground',
      (_, channel) => ({ 45: 348, 49: 10, 41: 350 - channel }),
      { elevations: 'ignore' },
      [10, 0, 0, 0],
    ],
    ['given depths', () => ({ 45: 350, 41: 350 }), { sourceDepthM: 3, receiverDepthM: 4 }, [3, 4, 4, 4]],
  ])('finds the depths of %s', async (_, header, options, expected) => {
    expect(depths(await shots(buildSegy(line(header)), options))).toEqual(expected);
  });
});

it('needs no sort order, joins files, and leaves out auxiliary traces', async () => {
  const traces = line((shot, channel) => ({ 29: shot === 1 && channel === 0 ? 2 : 1 })).map((trace, index) => ({
    ...trace,
    values: [index, 0],
  }));
  const gathers = await load('shots', {
    'b.sgy': buildSegy([5, 3, 4].map((index) => traces[index])),
    'a.su': buildSegy(
      [2, 0, 1].map((index) => traces[index]),
      { su: true },
    ),
  });
  expect([...gathers.acquisition.firstTrace]).toEqual([0, 3, 5]);
  expect([0, 1, 2, 3, 4].map((trace) => traceOf(gathers, trace)[0])).toEqual([0, 1, 2, 4, 5]);
});

it('refuses files with different intervals', async () => {
  await expectRefusal(
    load('shots', { 'a.sgy': buildSegy(line()), 'b.sgy': buildSegy(line(), { intervalUs: 2000 }) }),
    /a.sgy.*4000.*b.sgy.*2000/,
  );
});

describe('SEG-2', () => {
  const strings = (channel) => [
    'SAMPLE_INTERVAL 0.00025',
    'DELAY -0,01',
    'SOURCE_LOCATION -10',
    `RECEIVER_LOCATION ${10 * channel}`,
    'DESCALING_FACTOR 2.5E-1',
  ];
  const bytes = buildSeg2(
    [0, 1, 2].map((channel) => ({ values: VALUES, strings: strings(channel) })),
    ['UNITS FEET'],
  );

  it('applies its units, delay and descaling', async () => {
    const gathers = await load('shots', { '1.dat': bytes });
    expect([gathers.intervalS, gathers.startTimeS(0), gathers.acquisition.sources.x[0], ...receiverX(gathers)]).toEqual(
      [0.00025, -0.01, -3.048, 0, 3.048, 6.096],
    );
    expect(traceOf(gathers, 2)).toEqual(VALUES.map((value) => value / 4));
  });

  it('offers the complete traces of a cut-off file', async () => {
    await expectRefusal(load('shots', { '1.dat': bytes.subarray(0, -4) }), /after 2 of its 3 traces/);
  });
});
