import type { Image } from '../../contract/datasets.ts';
import { greyImage } from '../../contract/image.ts';
import type { Plane } from '../../imaging/plane.ts';
import { leaves, photograph } from '../../imaging/scenes.ts';

export const asImage = ({ rows, columns, values }: Plane): Image => greyImage(rows, columns, values);

export function blurredExample(
  psf: Plane,
  deviation: number,
  rows: number = 200,
  columns: number = 300,
): { image: Image; truth: Image } {
  const { blurred, sharp } = photograph(leaves(rows + psf.rows - 1, columns + psf.columns - 1, 1), psf, deviation, 2);
  return { image: asImage(blurred), truth: asImage(sharp) };
}
