import { quadraturePerConductivity, readingName } from '../../contract/coils.ts';
import { tableOf } from '../../contract/datasets.ts';
import { LayeredEarth, type PlacedCoil } from '../../geophysics/fdem/layered-earth.ts';
import { seededRandom } from '../../numerics/random.ts';
import { vectorOf } from '../../numerics/vectors.ts';
import type { Example } from '../method.ts';

/** A channel filled with clay, under dry soil and in sand, as a meter with three spacings sees it. */
export function fdemExample(): Example {
  const coils = (['HCP', 'VCP'] as const).flatMap((orientation) =>
    [1.48, 2.82, 4.49].map((spacingM): PlacedCoil => ({ orientation, spacingM, frequencyHz: 10000, heightM: 0.2 })),
  );
  const [x, random] = [vectorOf(120, (at) => at), seededRandom(5)];
  const responses = Array.from(x, (at) => {
    const clay = 0.1 + 2.2 * Math.exp(-(((at - 55) / 20) ** 2));
    return new LayeredEarth(coils, Float64Array.of(0.4, clay)).respond(Float64Array.of(0.015, 0.09, 0.012));
  });
  const columns = coils.map(
    (coil, index) =>
      [
        readingName({ ...coil, part: 'low-induction' }),
        x.map(
          (_, at) => (1000 * responses[at][2 * index + 1]) / quadraturePerConductivity(coil) + 0.3 * random.normal(),
        ),
      ] as const,
  );
  return { inputs: { soundings: tableOf({ x, y: x.map(() => 0), ...Object.fromEntries(columns) }) }, params: {} };
}
