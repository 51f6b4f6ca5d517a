import { Domain } from '../../../solver/imaging/blur.ts';
import { planeOf, total } from '../../../solver/imaging/plane.ts';
import { leaves } from '../../../solver/imaging/scenes.ts';
import { median } from '../../../solver/numerics/statistics.ts';
import { addScaled, multiply, scale } from '../../../solver/numerics/vectors.ts';
import { squares } from '../../../solver/separable/losses.ts';
import { fullSteps, mixedSteps } from '../../../solver/separable/steps.ts';
import { square } from '../../support/pictures.ts';
import { percent } from '../../support/scores.ts';
import { decays, minimise } from '../../support/separable.ts';

export const title = 'Shearer and Gilbert: variable elimination';

async function medianRates(isPoisson, instances) {
  const fits = [];
  for (let seed = 1; seed <= instances; seed++) {
    const { problem, y, z } = decays(seed, 100, 1000, isPoisson);
    fits.push((await minimise(problem, y, z, { most: 60 })).at(-1).y.toSorted());
  }
  return [0, 1, 2, 3].map((at) => median(fits.map((rates) => rates[at])));
}

/** Three frames with a dark disk, and a PSF that is a spike plus powers of the distance on 12 rings. */
function strayLight() {
  const [SIDE, RINGS] = [48, 12];
  const [domain, size] = [new Domain(square(SIDE), square(1), 'periodic'), SIDE * SIDE];
  const transferAt = ([core, ...powers]) => {
    const width = Math.log(SIDE / Math.SQRT2) / RINGS;
    const wings = planeOf(square(SIDE - 1), (row, column) => {
      const logRadius = Math.log(Math.hypot(row - SIDE / 2 + 1, column - SIDE / 2 + 1));
      return logRadius < 0
        ? 0
        : Math.exp(
            -powers.reduce(
              (sum, power, ring) => sum + power * Math.max(0, Math.min(width, logRadius - ring * width)),
              0,
            ),
          );
    });
    const values = scale(wings.values, (1 - core) / total(wings.values));
    return domain.transferOf({ ...wings, values: values.with(values.length >> 1, core) });
  };
  const lit = Float64Array.from(
    [12, 24, 34].flatMap((x) => [
      ...planeOf(square(SIDE), (row, column) => Number(Math.hypot(row - 24, column - x) > 11)).values,
    ]),
  );
  const convolve = (frames, transfer, isAdjoint) => {
    const out = new Float64Array(frames.length);
    for (let at = 0; at < out.length; at += size)
      domain.convolve(frames.subarray(at, at + size), transfer, isAdjoint, out.subarray(at, at + size));
    return out;
  };
  const model = (y) => {
    const transfer = transferAt(y);
    return {
      apply: (z) => convolve(multiply(z.slice(), lit), transfer),
      adjoint: (r) => multiply(convolve(r, transfer, true), lit),
      derivatives: (z) =>
        Array.from(y, (value, at) =>
          convolve(
            multiply(z.slice(), lit),
            scale(addScaled(transferAt(y.with(at, value + 1e-5)), -1, transferAt(y.with(at, value - 1e-5))), 5e4),
          ),
        ),
    };
  };
  const truth = Float64Array.of(0.7, ...Array.from({ length: RINGS }, (_, ring) => 3 - ring / (RINGS - 1)));
  const data = model(truth).apply(Float64Array.from([1, 2, 3].flatMap((seed) => [...leaves(SIDE, SIDE, seed).values])));
  const problem = {
    model,
    loss: squares(data),
    yBounds: [[0.5, 1], ...new Array(RINGS).fill([0, 6])],
    zBounds: [[0, Infinity]],
    adjustments: 0,
    inner: { iterations: 40, tolerance: 1e-6 },
  };
  return { problem, y: [0.9, ...new Array(RINGS).fill(2)], z: multiply(data.slice(), lit) };
}

export async function* checks() {
  const [poisson, weighted] = [await medianRates(true, 20), await medianRates(false, 10)];
  const worst = (rates) => Math.max(...rates.map((rate, at) => Math.abs(rate / (at + 1) - 1)));
  const told = (rates) => `${rates.map((rate) => rate.toFixed(2)).join(', ')}; worst ${percent(worst(rates), 0)}`;
  yield [
    'Decay rates 1 to 4: medians of 20 Poisson fits',
    'within 15%, the first within 0.04',
    told(poisson),
    worst(poisson) <= 0.15 && Math.abs(poisson[0] - 1) <= 0.04,
  ];
  yield ['Medians of 10 variance-weighted fits', 'worse', told(weighted), worst(weighted) > worst(poisson)];

  const { problem, y, z } = strayLight();
  const counts = [];
  for (const steps of [mixedSteps(), fullSteps])
    counts.push(
      (await minimise({ ...problem, steps }, y, z, { most: 100, isDone: ({ value }) => value < 1e-10 })).length - 1,
    );
  yield [
    'Stray light at 48 x 48: steps to a misfit of 1e-10, mixed and by full CG (100 at most)',
    'far fewer mixed',
    counts.join(', '),
    counts[0] < counts[1],
  ];
}
