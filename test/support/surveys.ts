// Surveys from the time-domain code, written as field files would be. Each returns a job and its models.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from '../../solver/numerics/random.ts';
import { saveNpy } from './cli.ts';
import { buildSeg2, buildSegy } from './segy-builder.ts';
import { rickerAt, section, simulateShot } from './time-domain.ts';

const range = (from, to, step) =>
  Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, index) => from + index * step);
const blob = (x, z, [centreX, centreZ, width, height]) =>
  Math.exp(-(((x - centreX) / width) ** 2) - ((z - centreZ) / height) ** 2);

/** Every shot has a strength of its own and noise; trace `dead` of each is zero, and trace `noisy` ten times too loud. */
function record(setup, shots, { noise, dead, noisy }) {
  const random = seededRandom(3);
  return shots.map(({ source, receivers }) => {
    const traces = simulateShot(setup, source, receivers);
    const size = (trace) => Math.hypot(...trace) / Math.sqrt(trace.length);
    const strength = 0.5 + random.uniform();
    const level = noise * size(traces[traces.length >> 1]);
    return traces.map((trace, channel) => {
      const deviation = channel === noisy ? 10 * size(trace) : level;
      return trace.map((value) => (channel === dead ? 0 : strength * (value + deviation * random.normal())));
    });
  });
}

function saveModels(folder, name, truth, start) {
  saveNpy(join(folder, `${name}-start.npy`), start.flat(), [start.length, start[0].length]);
  return { truth: truth.flat(), start: start.flat() };
}

/** A towed streamer under a reflecting sea, on an oblique line in map coordinates, as IBM floats. */
export function streamerSurvey(folder) {
  const [spacingM, easting, northing] = [12.5, 431200, 6702500];
  const background = (z) => (z < 150 ? 1500 : 1650 + 1.6 * (z - 150));
  const truth = section(52, 216, spacingM, (x, z) => {
    if (z < 150) return 1500;
    const faulted = z - 0.03 * x - (x > 1250 + 0.6 * z ? 50 : 0);
    const channel = Math.hypot((x - 1950) / 220, (z - 150) / 110) < 1 ? 220 : 0;
    return (
      background(z) + channel + (faulted > 250 && faulted < 330 ? -210 : 0) + 250 * blob(x, z, [750, 400, 260, 60])
    );
  });
  const shots = range(30, 214, 10).map((column) => ({
    source: [1, column],
    receivers: range(6, 150, 2)
      .filter((behind) => behind <= column)
      .map((behind) => [2, column - behind]),
  }));
  const setup = {
    velocity: truth,
    spacingM,
    freeSurface: true,
    wavelet: rickerAt(10, 0.15),
    intervalS: 0.004,
    samples: 500,
  };
  const onMap = (column) => [
    Math.round(10 * (easting + 0.8 * spacingM * column)),
    Math.round(10 * (northing - 0.6 * spacingM * column)),
  ];
  const traces = record(setup, shots, { noise: 0.1, dead: 9, noisy: 11 }).flatMap((gather, shot) =>
    gather.map((values, channel) => {
      const [sourceX, sourceY] = onMap(shots[shot].source[1]);
      const [receiverX, receiverY] = onMap(shots[shot].receivers[channel][1]);
      return {
        values,
        header: {
          9: 1001 + shot,
          41: -250,
          49: 125,
          69: -10,
          71: -10,
          73: sourceX,
          77: sourceY,
          81: receiverX,
          85: receiverY,
        },
      };
    }),
  );
  writeFileSync(join(folder, 'streamer.sgy'), buildSegy(traces, { format: 1 }));
  const job = {
    method: 'fwi',
    inputs: { shots: 'streamer.sgy', start: { path: 'streamer-start.npy', spacingM, originXM: easting } },
  };
  return {
    job,
    shots: shots.length,
    ...saveModels(
      folder,
      'streamer',
      truth,
      section(52, 216, spacingM, (_, z) => background(z)),
    ),
  };
}

/**
 * A rolling near-surface spread, one SEG-2 file a shot, recorded from before the blow. The files put sources and
 * geophones on the surface; the code has them one node below it, where the pressure is not zero.
 */
export function landSurvey(folder) {
  const spacingM = 1.25;
  const background = (z) => 540 + 26 * z;
  const truth = section(40, 161, spacingM, (x, z) => {
    const bedrock = z > 12 + 0.04 * x + 7 * blob(x, 0, [120, 0, 18, 1]) ? 170 : -30;
    return background(z) + bedrock + 160 * blob(x, z, [48, 7, 10, 3.5]) - 110 * blob(x, z, [165, 8, 14, 4]);
  });
  const shots = range(6, 154, 12).map((column) => ({
    source: [1, column],
    receivers: range(0, 160, 4)
      .filter((at) => Math.abs(at - column) <= 90)
      .map((at) => [1, at]),
  }));
  const setup = {
    velocity: truth,
    spacingM,
    freeSurface: true,
    wavelet: rickerAt(34, 0.05),
    intervalS: 0.0005,
    samples: 640,
  };
  record(setup, shots, { noise: 0.03, dead: 5, noisy: 0 }).forEach((gather, shot) => {
    const position = ([, column]) => spacingM * column;
    const common = ['SAMPLE_INTERVAL 0.0005', 'DELAY -0.010', `SOURCE_LOCATION ${position(shots[shot].source)}`];
    const traces = gather.map((values, channel) => ({
      values,
      strings: [...common, `RECEIVER_LOCATION ${position(shots[shot].receivers[channel])}`],
    }));
    writeFileSync(join(folder, `${shot + 1}.dat`), buildSeg2(traces));
  });
  const job = { method: 'fwi', inputs: { shots: '*.dat', start: { path: 'land-start.npy', spacingM } } };
  return {
    job,
    shots: shots.length,
    ...saveModels(
      folder,
      'land',
      truth,
      section(40, 161, spacingM, (_, z) => background(z)),
    ),
  };
}

/** Small and quick: a fixed spread over one fast lens, with absorbing sides. */
export function lensSurvey(folder) {
  const spacingM = 20;
  const background = (z) => 1900 + 1.6 * z;
  const truth = section(31, 81, spacingM, (x, z) => background(z) + 330 * blob(x, z, [820, 200, 130, 60]));
  const shots = range(4, 76, 9).map((column) => ({
    source: [1, column],
    receivers: range(0, 80, 2).map((at) => [1, at]),
  }));
  const wavelet = rickerAt(8, 0.17);
  const traces = record(
    { velocity: truth, spacingM, freeSurface: false, wavelet, intervalS: 0.008, samples: 200, sponge: 70 },
    shots,
    { noise: 0.02 },
  ).flatMap((gather, shot) =>
    gather.map((values, channel) => ({
      values,
      header: { 9: shot + 1, 41: -20, 49: 20, 73: spacingM * shots[shot].source[1], 81: 40 * channel },
    })),
  );
  writeFileSync(join(folder, 'lens.sgy'), buildSegy(traces, { intervalUs: 8000 }));
  writeFileSync(
    join(folder, 'wavelet.csv'),
    range(0, 100, 1)
      .map((sample) => `${0.004 * sample},${wavelet(0.004 * sample)}`)
      .join('\n'),
  );
  saveNpy(join(folder, 'lens-true.npy'), truth.flat(), [31, 81]);
  const job = { method: 'fwi', inputs: { shots: 'lens.sgy', start: { path: 'lens-start.npy', spacingM } } };
  return {
    job,
    traces,
    wavelet,
    ...saveModels(
      folder,
      'lens',
      truth,
      section(31, 81, spacingM, (_, z) => background(z)),
    ),
  };
}
