// Restores an image whose PSF is known: the choice of the weight, and then its tiles, on all the workers.
import type { Image } from '../../contract/datasets.ts';
import { cropImage, greyImage, type Region } from '../../contract/image.ts';
import type { Cost, CurveFigure } from '../../contract/results.ts';
import type { Exposure } from '../../imaging/deblur/observation.ts';
import { PATCH_ITERATIONS, SPLIT_ITERATIONS, isStoppedEarly, type Choice } from '../../imaging/deblur/restore.ts';
import { deblurService, type RestoredTile } from '../../imaging/deblur/service.ts';
import { crop, type Plane, type Shape } from '../../imaging/plane.ts';
import { addTile, detailedWindow, tilesOf, type Tile } from '../../imaging/tiles.ts';
import { clamp, summarise } from '../../numerics/statistics.ts';
import type { Context, Method, Outcome, Run } from '../method.ts';
import { beforeAndAfter, partShown, psfFigure, residualFigure, scoresOf } from './figures.ts';
import type { RestoreParameters } from './parameters.ts';

export interface Restoration {
  readonly image: Image;
  readonly truth: Image | undefined;
  readonly psf: Plane;
  readonly exposures: readonly Omit<Exposure, 'psf'>[];
  readonly params: RestoreParameters;
  /** No weight is chosen below this. */
  readonly leastWeight?: number;
}

export interface RestoreState {
  readonly choice?: Choice;
  /** By channel, then by tile. */
  readonly tiles: readonly RestoredTile[];
}

export const restoreOutputs: Method['outputs'] = {
  image: { kind: 'image', help: "The result, with the input's shape and intensity scale." },
  psf: { kind: 'image', help: 'The PSF, with its centre in the middle and a sum of one.' },
  residual: { kind: 'image', help: 'The input less the blurred result; NaN where a pixel was missing or saturated.' },
};

/** The weight is chosen on a window of at least this side, and of this quantile in detail. */
const [CHOICE_SIDE, CHOICE_DETAIL] = [256, 0.7];
const PREVIEW_SIDE = 200;
/** For a pixel in one iteration; and the choice takes about so many. */
const [PIXEL_SECONDS, CHOICE_ITERATIONS] = [95e-9, 160];

const shapeOf = ({ z, x }: Image): Shape => ({ rows: z.count, columns: x.count });
const tilesFor = (image: Image, psf: Shape, params: RestoreParameters): Tile[] =>
  tilesOf(shapeOf(image), params.boundary === 'periodic' ? undefined : psf);
const middlePlane = (image: Image): Shape & { values: Float32Array } => ({
  ...shapeOf(image),
  values: image.planes[image.planes.length >> 1],
});
const givenAmount = ({ algorithm, weight, iterations }: RestoreParameters): number | undefined =>
  isStoppedEarly(algorithm) ? iterations : weight;

function choiceWindow(image: Image, psf: Shape): Region {
  return detailedWindow(middlePlane(image), Math.max(CHOICE_SIDE, 3 * psf.rows, 3 * psf.columns), CHOICE_DETAIL);
}

export function restoreCost(
  image: Image,
  psf: Shape,
  params: RestoreParameters,
  threads: number,
): Cost & { readonly choiceSeconds: number } {
  const tiles = tilesFor(image, psf, params);
  const padded = ([, , width, height]: Region): number => 1.2 * (width + psf.columns) * (height + psf.rows);
  const [pixels, count] = [padded(tiles[0].region), tiles.length * image.planes.length];
  const iterations =
    (params.iterations ?? SPLIT_ITERATIONS) + (params.algorithm === 'patches' ? 3 * PATCH_ITERATIONS : 0);
  const choiceSeconds =
    0.3 + (givenAmount(params) ? 0 : PIXEL_SECONDS * CHOICE_ITERATIONS * padded(choiceWindow(image, psf)));
  return {
    choiceSeconds,
    seconds: choiceSeconds + PIXEL_SECONDS * iterations * pixels * Math.ceil(count / threads),
    bytes:
      400 * pixels * Math.min(threads, count) + 8 * pixels * count + 20 * image.planes.length * image.planes[0].length,
  };
}

function choose({ image, psf, exposures, params }: Restoration, { workers, seed }: Context): Promise<Choice> {
  const window = crop(middlePlane(image), choiceWindow(image, psf));
  const boundary = window.values.length < image.planes[0].length ? 'unknown' : params.boundary;
  return workers
    .service(deblurService, 0)
    .choose(window, { ...exposures[exposures.length >> 1], psf, boundary }, params.algorithm, seed);
}

function amountOf({ params, leastWeight = 0 }: Restoration, choice: Choice | undefined): number {
  const { algorithm, strength } = params;
  const best = choice?.best ?? NaN;
  if (isStoppedEarly(algorithm)) return Math.max(1, Math.round(strength * (params.iterations ?? best)));
  return (params.weight ?? Math.max(best, algorithm === 'tikhonov' ? 0 : leastWeight)) / strength;
}

function settingsOf(own: Restoration, choice: Choice | undefined): Outcome['settings'] {
  const { noise, isNonNegative, background } = own.exposures[own.exposures.length >> 1];
  const plain = choice && amountOf({ ...own, params: { ...own.params, strength: 1 } }, choice);
  const amounts = isStoppedEarly(own.params.algorithm)
    ? { iterations: plain ?? own.params.iterations }
    : { weight: plain ?? own.params.weight, iterations: own.params.iterations ?? SPLIT_ITERATIONS };
  return {
    ...amounts,
    noise: noise.gain > 0 ? 'poisson' : 'gaussian',
    noiseDeviation: Math.sqrt(Math.max(0, noise.floor)),
    noiseGain: noise.gain || undefined,
    nonNegative: isNonNegative,
    background,
  };
}

function choiceFigures(own: Restoration, choice: Choice | undefined): CurveFigure[] {
  if (!choice) return [];
  const { min, max } = summarise(choice.errors);
  const used = Math.log10(amountOf(own, choice));
  return [
    {
      kind: 'curves',
      title: 'Parameter choice',
      yLabel: "Error over the noise's variance",
      logY: true,
      xLabel: `log10 of the ${isStoppedEarly(own.params.algorithm) ? 'iterations' : 'weight'}`,
      caption: 'How well each predicts a tenth of the pixels, which were held out.',
      curves: [
        { name: 'Held-out pixels', x: choice.amounts.map(Math.log10), y: choice.errors },
        { name: 'Used', x: [used, used], y: [min, max] },
      ],
    },
  ];
}

function assemble(image: Image, tiles: readonly Tile[], parts: readonly Float32Array[]): Image {
  const planes = image.planes.map(({ length }) => new Float32Array(length));
  parts.forEach((values, at) =>
    addTile(planes[Math.floor(at / tiles.length)], image.x.count, tiles[at % tiles.length], values),
  );
  return { ...image, planes, saturation: undefined };
}

export function startRestoration(
  own: Restoration,
  context: Context,
  saved: RestoreState | undefined,
): Run<RestoreState> {
  const { image, psf, exposures, params } = own;
  const tiles = tilesFor(image, psf, params);
  const { seconds, choiceSeconds } = restoreCost(image, psf, params, context.workers.size);
  const count = tiles.length * image.planes.length;
  let state = saved ?? { tiles: [] };
  const restoreTile = (at: number, worker: number): Promise<RestoredTile> => {
    const channel = Math.floor(at / tiles.length);
    const frame = crop({ columns: image.x.count, values: image.planes[channel] }, tiles[at % tiles.length].region);
    return context.workers
      .service(deblurService, worker)
      .restore(frame, { ...exposures[channel], psf }, params.algorithm, amountOf(own, state.choice), params.iterations);
  };
  return {
    async step() {
      if (state.tiles.length === count) return undefined;
      if (!state.choice && !givenAmount(params)) state = { ...state, choice: await choose(own, context) };
      else {
        const next = Array.from({ length: Math.min(context.workers.size, count - state.tiles.length) }, (_, worker) =>
          restoreTile(state.tiles.length + worker, worker),
        );
        state = { ...state, tiles: [...state.tiles, ...(await Promise.all(next))] };
      }
      return {
        fraction: (choiceSeconds + ((seconds - choiceSeconds) * state.tiles.length) / count) / seconds,
        label: `tile ${state.tiles.length}/${count}`,
      };
    },
    save: () => state,
    finish() {
      const [result, rest] = (['image', 'residual'] as const).map((part) =>
        assemble(
          image,
          tiles,
          state.tiles.map((tile) => tile[part]),
        ),
      );
      const residual = { ...rest, alpha: undefined, white: undefined };
      const part = partShown(image);
      const squares = residual.planes.map((plane, channel) =>
        summarise(plane.map((value) => (value / exposures[channel].noise.deviation) ** 2)),
      );
      return Promise.resolve({
        stopReason: 'Every tile is restored.',
        outputs: { image: result, psf: greyImage(psf.rows, psf.columns, psf.values), residual },
        settings: settingsOf(own, state.choice),
        metrics: {
          ...scoresOf(own.truth, result, image),
          residualOverNoise: Math.sqrt(summarise(squares.map(({ mean }) => mean)).mean),
          maskedPixels: image.planes[0].length - Math.min(...squares.map(({ finite }) => finite)),
        },
        figures: [
          ...beforeAndAfter('Result', part(result), part(image)),
          psfFigure(psf),
          residualFigure(part(residual)),
          ...choiceFigures(own, state.choice),
        ],
      });
    },
  };
}

/** A part of the image restored, with the weight that the whole would get. */
export async function previewRestoration(
  own: Restoration,
  context: Context,
): Promise<Pick<Outcome, 'settings' | 'figures'>> {
  const { image, psf, params } = own;
  const choice = givenAmount(params) ? undefined : await choose(own, context);
  const [left, top, width, height] = params.preview ?? detailedWindow(middlePlane(image), PREVIEW_SIDE, 1);
  const [from, above] = [Math.max(0, left - psf.columns), Math.max(0, top - psf.rows)];
  const padded = cropImage(image, [
    from,
    above,
    clamp(left + width + psf.columns, 0, image.x.count) - from,
    clamp(top + height + psf.rows, 0, image.z.count) - above,
  ]);
  const boundary = padded.planes[0].length < image.planes[0].length ? 'unknown' : params.boundary;
  const exposures = own.exposures.map((exposure) => ({ ...exposure, boundary }));
  const run = startRestoration({ ...own, image: padded, truth: undefined, exposures }, context, { choice, tiles: [] });
  while (await run.step());
  const [after, before] = [(await run.finish([])).outputs.image as Image, padded].map((whole) =>
    cropImage(whole, [left - from, top - above, width, height]),
  );
  return {
    settings: settingsOf(own, choice),
    figures: [beforeAndAfter('Preview', after, before)[0], psfFigure(psf), ...choiceFigures(own, choice)],
  };
}
