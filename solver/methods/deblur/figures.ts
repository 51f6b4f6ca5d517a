// The figures and scores that the imaging methods share.
import { gridOn, type Image } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import { cropImage, luminance, pictureOf, pixelAxes } from '../../contract/image.ts';
import type { Figure, ImageFigure } from '../../contract/results.ts';
import type { Plane } from '../../imaging/plane.ts';
import { detailedWindow } from '../../imaging/tiles.ts';
import { quantile, summarise } from '../../numerics/statistics.ts';

/** A figure shows no more of an image than this, pixel for pixel. */
const FIGURE_SIDE = 600;

export function psfFigure({ rows, columns, values }: Plane, title: string = 'PSF'): ImageFigure {
  return {
    kind: 'image',
    title,
    grid: gridOn(pixelAxes(rows, columns, -(rows >> 1), -(columns >> 1)), values, ''),
    palette: 'magma',
  };
}

export function partShown({ z, x, planes }: Image): (image: Image) => Image {
  const region = detailedWindow(
    { rows: z.count, columns: x.count, values: planes[planes.length >> 1] },
    FIGURE_SIDE,
    1,
  );
  return (image) => cropImage(image, region);
}

/** The result with the input beyond a wipe, and the input. */
export function beforeAndAfter(title: string, after: Image, before: Image): [after: ImageFigure, before: ImageFigure] {
  const range = [0.002, 0.998].map((share) =>
    quantile(
      after.planes.length > 1 ? after.planes.flatMap((plane) => [quantile(plane, share)]) : after.planes[0],
      share,
    ),
  );
  const common = { kind: 'image', palette: 'photo', range: [range[0], range[1]] } as const;
  const other = { title: 'Input', ...pictureOf(before) };
  return [
    { ...common, title, ...pictureOf(after), other },
    { ...common, ...other },
  ];
}

export function residualFigure(residual: Image): Figure {
  const grid = luminance(residual);
  const largest = quantile(grid.values.map(Math.abs), 0.998);
  const caption = 'The input less the blurred result. Outlines in it mean a wrong PSF, or too little strength.';
  return { kind: 'image', title: 'Residual', caption, grid, palette: 'diverging', range: [-largest, largest] };
}

export function requireAlike(truth: Image | undefined, image: Image): void {
  if (
    truth &&
    (truth.z.count !== image.z.count || truth.x.count !== image.x.count || truth.planes.length !== image.planes.length)
  )
    throw new InputError(
      'The input "truth" differs from "image" in size or in its channels.',
      'Give one that is alike.',
    );
}

/** In decibels below the truth's range. */
export function scoresOf(truth: Image | undefined, result: Image, input: Image): Record<string, number> {
  if (!truth) return {};
  const { min, max } = summarise(truth.planes.map(summarise).flatMap((own) => [own.min, own.max]));
  const score = ({ planes }: Image): number =>
    10 *
    Math.log10(
      (max - min) ** 2 /
        summarise(
          planes.map(
            (plane, channel) => summarise(plane.map((value, at) => (value - truth.planes[channel][at]) ** 2)).mean,
          ),
        ).mean,
    );
  return { psnrDb: score(result), inputPsnrDb: score(input) };
}
