// A job for each method at a usual size, and at a multiple of it. Each returns its inputs and its parameters.
import { sectionAxes } from '../../solver/contract/datasets.ts';
import { findMethod } from '../../solver/methods/catalogue.ts';
import { seededRandom } from '../../solver/numerics/random.ts';
import { dippingConductor, wavyHorizon } from '../support/field.ts';
import { modelOf, modelledData } from '../support/in-process.ts';
import { inlineWorkers } from '../support/inline-workers.ts';

const exampleOf = (id) => findMethod(id).example({ workers: inlineWorkers(), seed: 1, warn: () => {} });
const sides = (shape, times) => shape.map((count) => Math.round(count * Math.sqrt(times)));
const FREQUENCIES_HZ = [4, 6];

/** The nodes and the receivers grow, at the same frequencies and with 16 shots. */
function ground(times) {
  const shape = sides([70, 210], times);
  const start = modelOf(shape, [20, 20], (x, z) => 1800 + (60 * z) / shape[0]);
  const truth = modelOf(
    shape,
    [20, 20],
    (x, z, node) => start.values[node] + 60 * Math.sin(x / 300) * Math.sin(z / 150),
  );
  return { start, truth, sources: { fromXM: 100, toXM: 20 * shape[1] - 100, spacingM: (20 * shape[1] - 200) / 15 } };
}

async function surveyOf(times) {
  const { start, truth, sources } = ground(times);
  return { start, shots: await modelledData(truth, { sources }, FREQUENCIES_HZ, { noise: 0.05 }) };
}

const inversion = (more) => async (times) => ({
  inputs: await surveyOf(times),
  params: { stages: [{ frequenciesHz: FREQUENCIES_HZ }], iterations: 15, tolerance: 0, ...more },
});

/** Mirrored copies, side by side. */
function enlarged(image, shape) {
  const mirrored = (at, count) => (Math.floor(at / count) % 2 ? count - 1 - (at % count) : at % count);
  const placeOf = (at) =>
    mirrored(Math.floor(at / shape[1]), image.z.count) * image.x.count + mirrored(at % shape[1], image.x.count);
  return {
    ...image,
    z: { ...image.z, count: shape[0] },
    x: { ...image.x, count: shape[1] },
    planes: image.planes.map((plane) => new Float32Array(shape[0] * shape[1]).map((_, at) => plane[placeOf(at)])),
  };
}

const picture = (id) => async (times) => {
  const { image, psf } = (await exampleOf(id)).inputs;
  return { inputs: { image: enlarged(image, sides([256, 256], times)), psf } };
};

function slantedEdge(times) {
  const [rows, columns] = sides([128, 128], times);
  const random = seededRandom(1);
  const plane = new Float32Array(rows * columns).map((_, at) => {
    const across = (at % columns) - columns / 2 - 0.08 * (Math.floor(at / columns) - rows / 2);
    return 0.5 + 0.4 * Math.tanh(across / 2) + 0.005 * random.normal();
  });
  return { inputs: { image: { kind: 'image', ...sectionAxes([rows, columns], [1, 1]), planes: [plane] } } };
}

/** The example's table, so many times over at the usual size. */
const repeated = (id, input, usual, kept) => async (times) => {
  const { inputs, params } = await exampleOf(id);
  const columns = inputs[input].columns
    .filter(({ name }) => !kept || name === kept)
    .map(({ name, values }) => ({
      name,
      values: new Float64Array(usual * times * values.length).map((_, at) => values[at % values.length]),
    }));
  return { inputs: { ...inputs, truth: undefined, [input]: { kind: 'table', columns } }, params };
};

export const SIZED_JOBS = {
  fwi: inversion(),
  wri: inversion(),
  lrwi: inversion(),
  'extended-fwi': inversion(),
  'tv-fwi': inversion(),
  'velocity-uncertainty': inversion({ samples: 50 }),
  'misfit-landscape': async (times) => ({
    inputs: { ...(await surveyOf(times)), other: ground(times).truth },
    params: { frequenciesHz: FREQUENCIES_HZ, points: 11 },
  }),
  forward: (times) => ({
    inputs: { velocity: ground(times).truth },
    params: { peakFrequencyHz: 6, durationS: 3 },
  }),
  'build-model': async (times) => ({
    params: { ...(await exampleOf('build-model')).params, spacingM: 4 / Math.sqrt(times) },
  }),
  deblur: picture('deblur'),
  'blind-deblur': picture('blind-deblur'),
  'bayesian-deblur': picture('bayesian-deblur'),
  'edge-psf': slantedEdge,
  'linear-inverse': repeated('linear-inverse', 'data', 40, 'amplitude'),
  'separable-fit': repeated('separable-fit', 'table', 100),
  'bilinear-fit': repeated('bilinear-fit', 'data', 10),
  avo: (times) => ({
    inputs: { amplitudes: wavyHorizon(sides([100], times)[0], 0.005).amplitudes },
    params: { angleMedium: 'mean', fluxNormalised: true, priorRange: 10 },
  }),
  'fdem-section': (times) => ({ inputs: { soundings: dippingConductor(300 * times).soundings } }),
  fault: repeated('fault', 'offsets', 1),
};
