// The fixtures of the three field methods.
import { quadraturePerConductivity, readingName } from '../../solver/contract/coils.ts';
import { tableOf } from '../../solver/contract/datasets.ts';
import { reflectionOf } from '../../solver/geophysics/avo/reflection.ts';
import { hingedGeometry } from '../../solver/geophysics/fault/hinged.ts';
import { LayeredEarth } from '../../solver/geophysics/fdem/layered-earth.ts';
import { combination, joined, maxAbs, norm, vectorOf } from '../../solver/numerics/vectors.ts';
import { withDeviation, withNoise } from './classic.ts';

export const MEAN_MEDIUM = { model: 'exact', ratio: 0.5, angleMedium: 'mean', fluxNormalised: true };
export const incidence = (degrees, isConverted = false) => ({ sine: Math.sin((degrees * Math.PI) / 180), isConverted });

/** Contrasts that swing between 0.2 and 0.5 once across the map, and their amplitudes. */
export function wavyHorizon(side, noise = 0) {
  const inline = vectorOf(side * side, (at) => Math.floor(at / side));
  const crossline = vectorOf(side * side, (at) => at % side);
  const truth = [(x) => Math.sin(x), (_, y) => Math.sin(y), (x, y) => Math.cos(x + y)].map((wave) =>
    inline.map((row, at) => 0.35 + 0.15 * wave((2 * Math.PI * crossline[at]) / side, (2 * Math.PI * row) / side)),
  );
  const maps = (angles, isConverted) => {
    const mapAt = (angle) =>
      inline.map((_, at) => reflectionOf(MEAN_MEDIUM, incidence(angle, isConverted), ...truth.map((own) => own[at])));
    return tableOf({
      inline,
      crossline,
      ...Object.fromEntries(
        angles.map((angle) => [`angle_${angle}`, withDeviation(mapAt(angle), noise, angle + isConverted)]),
      ),
    });
  };
  const prior = tableOf({
    inline,
    crossline,
    ...Object.fromEntries(truth.map((own, at) => ['abr'[at], own.map((value) => value / 2)])),
  });
  return { truth, prior, amplitudes: maps([0, 15, 30, 45], false), converted: maps([15, 30, 45], true) };
}

const GEM_2 = ['HCP', 'VCP'].flatMap((orientation) =>
  [775, 1175, 3925, 9825, 21725, 47025].map((frequencyHz) => ({
    orientation,
    frequencyHz,
    spacingM: 1.66,
    heightM: 1,
  })),
);

/** A conductor that deepens along a line of 10 m, in 20 layers of 0.25 m, with 1% of noise. */
export function dippingConductor(count, coils = GEM_2) {
  const x = vectorOf(count, (at) => (10 * at) / (count - 1));
  const earth = new LayeredEarth(coils, new Float64Array(19).fill(0.25));
  const columns = Array.from(x, (at) =>
    vectorOf(20, (layer) => 1 / (1 + Math.exp(-(0.25 * layer - 0.875 - 0.2 * at) / 0.25))),
  );
  const exact = joined(columns.map((column) => earth.respond(column)));
  const data = withDeviation(exact, (0.01 * norm(exact)) / Math.sqrt(exact.length), 1);
  const readings = coils.flatMap((coil, index) =>
    ['in-phase', 'low-induction'].map((part, row) => [
      readingName({ ...coil, part }),
      x.map(
        (_, at) => (1000 * data[2 * (at * coils.length + index) + row]) / (row ? quadraturePerConductivity(coil) : 1),
      ),
    ]),
  );
  return { truth: joined(columns), soundings: tableOf({ x, y: x.map(() => 0), ...Object.fromEntries(readings) }) };
}

/** In S/m, sounding by sounding. */
export function sectionOf({ outputs }) {
  const layers = outputs.layers.columns.filter(({ name }) => /^d[\d.]+$/.test(name));
  return vectorOf(
    layers.length * layers[0].values.length,
    (at) => layers[at % layers.length].values[Math.floor(at / layers.length)] / 1000,
  );
}

export const HINGE = { shape: [24, 145, -40, 8, -40, -50], region: [-100, 200, -100, 200] };

/** Volkov's two planes under 195 stations, with noise of this share of the norm. */
export function hingedThrust(share) {
  const stations = {
    x: vectorOf(195, (at) => -50 + ((at % 15) * 200) / 14),
    y: vectorOf(195, (at) => -50 + (Math.floor(at / 15) * 200) / 12),
  };
  const fine = hingedGeometry({ rows: 100, columns: 100, region: HINGE.region, bounds: [] }, 0.5);
  const { x, y } = fine.cells(HINGE.shape);
  const slip = x.map((own, at) => Math.cos((Math.PI * Math.min(90, Math.hypot(own - 60, y[at] - 70))) / 180) ** 2);
  const exact = combination(new Float64Array(585), fine.responses(HINGE.shape, stations), slip);
  const moves = withNoise(exact, share * norm(exact), 1);
  const [east_m, north_m, up_m] = [0, 1, 2].map((axis) => stations.x.map((_, at) => moves[3 * at + axis]));
  const offsets = tableOf({
    x_m: stations.x.map((own) => 1000 * own),
    y_m: stations.y.map((own) => 1000 * own),
    east_m,
    north_m,
    up_m,
  });
  return { offsets, largest: maxAbs(exact), deviation: (share * norm(exact)) / Math.sqrt(585) };
}
