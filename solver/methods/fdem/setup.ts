// The layers, the start and the penalty that suit a line.
import { MU_0 } from '../../contract/coils.ts';
import type { SectionSettings } from '../../geophysics/fdem/inversion.ts';
import { LayeredEarth } from '../../geophysics/fdem/layered-earth.ts';
import type { Soundings } from '../../geophysics/fdem/service.ts';
import { vertexOf } from '../../numerics/roots.ts';
import { interpolate, median } from '../../numerics/statistics.ts';
import { vectorOf, type Vector } from '../../numerics/vectors.ts';
import type { Line } from './line.ts';
import type { FdemParameters } from './parameters.ts';

export interface SectionSetUp {
  readonly line: Line;
  readonly soundings: Soundings;
  /** The depths of the layers' tops, and of the section's bottom. */
  readonly edges: Vector;
  readonly settings: SectionSettings;
  readonly derived: Readonly<Record<string, unknown>>;
}

/** In S/m. */
const HALF_SPACES = Array.from({ length: 26 }, (_, at) => 10 ** (at / 5 - 4));
const [REACH, THICKEST_OVER_THINNEST, SMOOTHING_SHARE] = [1.5, 8, 0.2];

/** For each column; between its neighbours' where it has no data. */
function bestHalfSpaces({ coils, heights, data, weights }: Line): Vector {
  const earth = new LayeredEarth(coils, new Float64Array(0));
  const width = 2 * coils.length;
  const known = new Map<number, Vector[]>();
  const columns = [...heights.keys()].filter((at) => weights.subarray(at * width, (at + 1) * width).some(Boolean));
  const best = columns.map((at) => {
    const height = Number(heights[at].toPrecision(2));
    const responses = known.get(height) ?? HALF_SPACES.map((own) => earth.respond(Float64Array.of(own), height));
    known.set(height, responses);
    const misfits = responses.map((own) =>
      own.reduce((sum, value, row) => sum + (weights[at * width + row] * (value - data[at * width + row])) ** 2, 0),
    );
    // A very good conductor can give the quadrature of a poor one. Of two that fit about alike, the poorer is the likelier.
    const least = Math.min(...misfits);
    const first = misfits.findIndex((misfit, index) => misfit <= 4 * least && !(misfits[index + 1] < misfit));
    return vertexOf(HALF_SPACES.slice(0, first + 2), misfits.slice(0, first + 2));
  });
  return heights.map((_, at) => interpolate(columns, best, at));
}

export function setUpSection(line: Line, params: FdemParameters): SectionSetUp {
  const { coils, heights, data, weights, deviation } = line;
  const halfSpaces = bestHalfSpaces(line);
  const { layers, solver } = params;
  const usual = median(halfSpaces);
  const reaches = coils.map(
    ({ spacingM, heightM, frequencyHz }) =>
      REACH * Math.min(spacingM + heightM, (Math.PI * frequencyHz * MU_0 * usual) ** -0.5),
  );
  const {
    depthM = Number(Math.max(...reaches).toPrecision(2)),
    layerGrowth = THICKEST_OVER_THINNEST ** (1 / (layers - 1)),
    smoothingSpm = SMOOTHING_SHARE * usual,
    power = solver === 'alternating' ? 0.1 : 1,
    iterations = solver === 'alternating' ? 50 : 12,
  } = params;
  const edges = vectorOf(
    layers + 1,
    (at) => depthM * (layerGrowth === 1 ? at / layers : (layerGrowth ** at - 1) / (layerGrowth ** layers - 1)),
  );
  return {
    line,
    edges,
    soundings: { coils, heights, data, weights, thicknesses: vectorOf(layers - 1, (at) => edges[at + 1] - edges[at]) },
    settings: {
      ...params,
      iterations,
      roughness: { layers, lateral: params.lateralWeight, power, smoothing: smoothingSpm },
      start: vectorOf(heights.length * layers, (at) => params.startSpm ?? halfSpaces[Math.floor(at / layers)]),
      noise: weights.filter(Boolean).length * deviation ** 2,
      scatter: line.scatter * deviation ** 2,
    },
    derived: { depthM, layerGrowth, power, smoothingSpm, iterations, spacingM: line.along.step, inPhase: line.inPhase },
  };
}
