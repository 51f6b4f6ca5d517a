import { tableOf } from '../../contract/datasets.ts';
import { reflectionOf } from '../../geophysics/avo/reflection.ts';
import { RADIANS } from '../../numerics/geography.ts';
import { seededRandom } from '../../numerics/random.ts';
import { vectorOf } from '../../numerics/vectors.ts';
import type { Example } from '../method.ts';

const [ROWS, COLUMNS] = [48, 72];
const BOUNDARY = { model: 'exact', ratio: 0.5, angleMedium: 'upper', fluxNormalised: false } as const;

/** A winding channel of sand under shale, with gas in one of its bends. */
export function avoExample(): Example {
  const random = seededRandom(6);
  const inline = vectorOf(ROWS * COLUMNS, (at) => 100 + Math.floor(at / COLUMNS));
  const crossline = vectorOf(ROWS * COLUMNS, (at) => 300 + (at % COLUMNS));
  const contrasts = Array.from(inline, (own, at) => {
    const sand = Math.exp(-(((own - 124 - 10 * Math.sin((crossline[at] - 300) / 10)) / 7) ** 4));
    const gas = sand * Math.exp(-(((crossline[at] - 347) / 11) ** 4));
    return [0.04 + 0.08 * sand - 0.3 * gas, 0.03 + 0.22 * sand - 0.04 * gas, 0.01 - 0.03 * sand - 0.08 * gas] as const;
  });
  const maps = [5, 15, 25, 33, 40].map(
    (angle) =>
      [
        `angle_${angle}`,
        contrasts.map(
          (own) =>
            reflectionOf(BOUNDARY, { sine: Math.sin(angle * RADIANS), isConverted: false }, ...own) +
            0.008 * random.normal(),
        ),
      ] as const,
  );
  return { inputs: { amplitudes: tableOf({ inline, crossline, ...Object.fromEntries(maps) }) }, params: {} };
}
