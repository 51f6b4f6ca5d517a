// A PSF of any shape from the picture alone. It is a few pixels wide in a small copy, so it is found there first, and carried
// through ever larger copies. At each size, sharp edges and the PSF that blurs them into the picture are found in turn.
import { filterSpectrum, multiplySpectra, powerOf } from '../../numerics/fourier-2d.ts';
import { deviationOf, summarise } from '../../numerics/statistics.ts';
import { addScaled, multiply, type Vector } from '../../numerics/vectors.ts';
import { Domain } from '../blur.ts';
import { differences, filledIn, normalised, planeOf, resized, total, type Plane } from '../plane.ts';
import { centredOn, centroidOf } from '../psf.ts';
import { sharpEdges } from './sharp-edges.ts';

const SMALLEST_SIDE = 5;
const GROWTH = Math.SQRT2;
const ROUNDS = 8;
/** In the picture's variance, the price of an edge falls from the first to the last, so that ever weaker ones take part. */
const [FIRST_WEIGHT, LAST_WEIGHT] = [0.1, 0.01];
/** But it stays above this many of the noise's variances. */
const NOISE_WEIGHT = 4;
const FIT_ITERATIONS = 90;
/** On the PSF, for a picture of variance one. */
const RIDGE = 50;
/** Of the PSF's peak, and of its sum: what is less in a pixel, or in an island of pixels, is noise. */
const [FAINTEST, LEAST_ISLAND] = [0.04, 0.04];

/** The zoom of each copy, up to one. */
export function zoomsFor(side: number): number[] {
  const steps = Math.max(0, Math.ceil(Math.log(side / SMALLEST_SIDE) / Math.log(GROWTH)));
  return Array.from({ length: steps + 1 }, (_, step) => GROWTH ** (step - steps));
}

/** Least squares in the gradients where there are data, for a PSF that is nowhere negative. */
function fitPsf(domain: Domain, sharp: Vector, data: Vector, seen: Vector, psf: Plane): Plane {
  const { fourier, size } = domain;
  const [[sharpDown, sharpAcross], [down, across]] = [sharp, data].map((image) => {
    const parts = [new Float64Array(size), new Float64Array(size)];
    differences(domain, image, parts[0], parts[1]);
    return parts.map((part) => fourier.forward(multiply(part, seen)));
  });
  const power = addScaled(powerOf(sharpDown), 1, powerOf(sharpAcross));
  const pull = fourier.inverse(
    addScaled(multiplySpectra(down, down, sharpDown, true), 1, multiplySpectra(across, across, sharpAcross, true)),
  );
  // The normal equations need the edges' autocorrelation over twice the PSF only, so they are solved on a small domain.
  const wide = { rows: 2 * psf.rows - 1, columns: 2 * psf.columns - 1 };
  const lags = fourier.inverse(Float64Array.from([...power, ...power.map(() => 0)]));
  const small = new Domain(psf, psf, 'unknown');
  const gains = small
    .transferOf({ ...wide, values: Float64Array.from(domain.placesOf(wide), (place) => lags[place]) })
    .subarray(0, small.fourier.bins);
  const goal = Float64Array.from(domain.placesOf(psf), (place) => pull[place]);
  const step = 1 / (summarise(gains).max + RIDGE);
  let [values, ahead] = [psf.values, psf.values];
  for (let done = 0; done < FIT_ITERATIONS; done++) {
    const product = small.extract(
      small.fourier.inverse(filterSpectrum(small.fourier.forward(small.embed(ahead, 0)), gains)),
    );
    const [before, from] = [values, ahead];
    values = from.map((value, at) => Math.max(0, value - step * (product[at] + RIDGE * value - goal[at])));
    ahead = values.map((value, at) => value + (done / (done + 3)) * (value - before[at]));
  }
  return total(values) > 0 ? { ...psf, values } : psf;
}

/** Without its faint pixels and small islands, summing to one, and with its centroid in the middle. */
function cleaned(psf: Plane): Plane {
  const { rows, columns } = psf;
  const least = FAINTEST * summarise(psf.values).max;
  const left = psf.values.map((value) => (value >= least ? value : 0));
  const values = new Float64Array(psf.values.length);
  const [whole, peak] = [total(left), left.indexOf(summarise(left).max)];
  for (let first = 0; first < left.length; first++) {
    const island = left[first] > 0 ? [first] : [];
    left[first] = 0;
    for (const at of island) {
      for (let near = 0; near < 9; near++) {
        const row = Math.floor(at / columns) + Math.floor(near / 3) - 1;
        const column = (at % columns) + (near % 3) - 1;
        if (row < 0 || row >= rows || column < 0 || column >= columns || left[row * columns + column] === 0) continue;
        left[row * columns + column] = 0;
        island.push(row * columns + column);
      }
    }
    if (island.includes(peak) || island.reduce((sum, at) => sum + psf.values[at], 0) >= LEAST_ISLAND * whole)
      for (const at of island) values[at] = psf.values[at];
  }
  return normalised(centredOn({ ...psf, values }, centroidOf({ ...psf, values }).map(Math.round), rows, columns));
}

/** The PSF for the copy at `level`, from that for the one before. `noise` is a deviation. */
export function refinePsf(given: Plane, noise: number, side: number, level: number, before: Plane | undefined): Plane {
  const contrast = deviationOf(given.values) || 1;
  const picture = { ...given, values: given.values.map((value) => value / contrast) };
  const zooms = zoomsFor(side);
  const zoom = zooms[level];
  const shape = { rows: Math.ceil(side * zoom) | 1, columns: Math.ceil(side * zoom) | 1 };
  const size = { rows: Math.ceil(picture.rows * zoom), columns: Math.ceil(picture.columns * zoom) };
  const copy = resized({ ...picture, values: filledIn(picture) }, size, [zoom, zoom]);
  const domain = new Domain(copy, shape, 'unknown');
  const known = resized({ ...picture, values: picture.values.map((value) => Number(!Number.isNaN(value))) }, size, [
    zoom,
    zoom,
  ]);
  const data = filledIn({ ...domain, values: domain.embed(copy.values, NaN) });
  const seen = domain.embed(known.values.map(Math.round), 0);
  const middle = shape.rows >> 1;
  let psf = normalised(
    before
      ? resized(before, shape, [GROWTH, GROWTH])
      : planeOf(shape, (row, column) => 8 ** -((row - middle) ** 2 + (column - middle) ** 2)),
  );
  for (let round = 0; round < ROUNDS; round++) {
    const weight =
      FIRST_WEIGHT * (LAST_WEIGHT / FIRST_WEIGHT) ** ((level * ROUNDS + round) / (zooms.length * ROUNDS - 1));
    psf = cleaned(
      fitPsf(
        domain,
        sharpEdges(
          domain,
          data,
          domain.transferOf(psf),
          Math.max(weight, NOISE_WEIGHT * ((zoom * noise) / contrast) ** 2),
          1,
        ),
        data,
        seen,
        psf,
      ),
    );
  }
  return psf;
}
