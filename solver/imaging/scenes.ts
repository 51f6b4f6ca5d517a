// Generated pictures, for examples.
import { seededRandom } from '../numerics/random.ts';
import { Blur } from './blur.ts';
import { crop, planeOf, resized, type Plane } from './plane.ts';

/** Overlapping discs and bars of all sizes, from 0.05 to 0.95, which have the statistics of a photograph's edges. */
export function leaves(rows: number, columns: number, seed: number): Plane {
  const random = seededRandom(seed);
  const fine = planeOf({ rows: 2 * rows, columns: 2 * columns }, () => 0.5);
  for (let leaf = 0, count = (rows * columns) / 220; leaf < count; leaf++) {
    const radius = 6 + 90 * (1 - leaf / count) ** 4 * random.uniform();
    const [top, left, level, angle] = [fine.rows, fine.columns, 0.8, Math.PI].map((range) => range * random.uniform());
    for (let row = Math.max(0, Math.ceil(top - 2 * radius)); row < Math.min(fine.rows, top + 2 * radius); row++) {
      for (
        let column = Math.max(0, Math.ceil(left - 2 * radius));
        column < Math.min(fine.columns, left + 2 * radius);
        column++
      ) {
        const along = ((column - left) * Math.cos(angle) + (row - top) * Math.sin(angle)) / radius;
        const across = ((row - top) * Math.cos(angle) - (column - left) * Math.sin(angle)) / radius;
        if ((leaf % 2 ? Math.hypot(along, across) : Math.max(Math.abs(along) / 1.6, 3 * Math.abs(across))) < 1)
          fine.values[row * fine.columns + column] = 0.1 + level + 0.03 * along;
      }
    }
  }
  return resized(fine, { rows, columns });
}

/** As a camera takes it: light comes in from the scene's margin, which is then cut off. */
export function photograph(
  scene: Plane,
  psf: Plane,
  deviation: number,
  seed: number,
): { blurred: Plane; sharp: Plane } {
  const region = [psf.columns >> 1, psf.rows >> 1, scene.columns - psf.columns + 1, scene.rows - psf.rows + 1] as const;
  const blurred = crop({ ...scene, values: new Blur(scene, psf, 'periodic').apply(scene.values) }, region);
  const random = seededRandom(seed);
  return {
    blurred: { ...blurred, values: blurred.values.map((value) => value + deviation * random.normal()) },
    sharp: crop(scene, region),
  };
}
