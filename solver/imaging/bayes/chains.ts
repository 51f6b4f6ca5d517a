// Markov chains on the two precisions (Fox and Norton, 2016). Each is a function from one state to the next.
import type { Random } from '../../numerics/random.ts';
import { gammaVariate, metropolisStep, type Walker } from '../../numerics/sampling/metropolis.ts';
import { logHyperprior, logMarginal, spreadAt, type Hyperprior, type Marginal, type Precisions } from './marginal.ts';
import type { PeriodicModel } from './periodic.ts';

export type Chain = (from: Precisions, random: Random) => Precisions;

/** In posterior deviations: for a walk in two unknowns, and for one in a single one, which then accepts 44%. */
const [PLANE_STEP, LINE_STEP] = [1.8, 2.4];

function randomWalk(
  logDensityAt: (at: readonly number[]) => number,
  mode: Precisions,
  spread: readonly number[],
): Chain {
  const root = [[PLANE_STEP * spread[0] * mode[0]], [0, PLANE_STEP * spread[1] * mode[1]]];
  let walker: Walker | undefined;
  return (from, random) => {
    walker = metropolisStep(
      walker?.at === from ? walker : { at: from, logDensity: logDensityAt(from) },
      logDensityAt,
      root,
      random,
    );
    return walker.at as Precisions;
  };
}

/** Option 1. */
export function walkOnMarginal(marginal: Marginal, prior: Hyperprior, mode: Precisions): Chain {
  return randomWalk((at) => logMarginal(marginal, prior, at), mode, spreadAt(marginal, prior, mode));
}

/**
 * Option 2: an exact draw of the precisions' common size, then a step in their ratio. The size is their radius and the ratio
 * an angle; or, `byLambda`, they are gamma and lambda.
 */
export function sizeAndRatio(marginal: Marginal, prior: Hyperprior, mode: Precisions, byLambda: boolean): Chain {
  const ratio = mode[1] / mode[0];
  const step = (LINE_STEP * spreadAt(marginal, prior, mode)[2] * ratio) / (byLambda ? 1 : 1 + ratio ** 2);
  const directionOf = (own: number): Precisions => (byLambda ? [1, own] : [Math.cos(own), Math.sin(own)]);
  let known = { at: mode, terms: marginal.termsAt(ratio) };
  return (from, random) => {
    const own = byLambda ? from[1] / from[0] : Math.atan2(from[1], from[0]);
    const [a, b] = directionOf(own);
    const terms = known.at === from ? known.terms : marginal.termsAt(b / a);
    const size = gammaVariate(marginal.data / 2 + 2 * prior.shape, (a * terms[0]) / 2 + prior.rate * (a + b), random);
    const pointAt = ([value]: readonly number[]): Precisions => [
      size * directionOf(value)[0],
      size * directionOf(value)[1],
    ];
    let proposed = terms;
    const logDensityAt = (at: readonly number[]): number => {
      const [gamma, delta] = pointAt(at);
      return gamma > 0 && delta > 0
        ? logMarginal(marginal, prior, [gamma, delta], (proposed = marginal.termsAt(delta / gamma)))
        : -Infinity;
    };
    const { at } = metropolisStep(
      { at: [own], logDensity: logMarginal(marginal, prior, pointAt([own]), terms) },
      logDensityAt,
      [[step]],
      random,
    );
    known = { at: pointAt(at), terms: at[0] === own ? terms : proposed };
    return known.at;
  };
}

/** Draws an image, and then each precision given that. */
export function blockGibbs(model: PeriodicModel, { shape, rate }: Hyperprior): Chain {
  return (from, random) => {
    const [gamma, delta] = model
      .normsOf(model.draw(from, random).image)
      .map((squares) => gammaVariate(model.data / 2 + shape, squares / 2 + rate, random));
    return [gamma, delta];
  };
}

/** Proposes the precisions with an image for them, and judges the lot. The images have a stream of their own, and cancel out. */
export function oneBlock(model: PeriodicModel, prior: Hyperprior, mode: Precisions, forImages: Random): Chain {
  const logDensityAt = (at: readonly number[]): number => {
    const [gamma, delta] = at;
    if (!(gamma > 0 && delta > 0)) return -Infinity;
    const { image, distance } = model.draw([gamma, delta], forImages);
    const [misfit, roughness] = model.normsOf(image);
    const joint =
      (model.data * Math.log(gamma * delta) - gamma * misfit - delta * roughness) / 2 + logHyperprior(prior, at);
    return joint - (model.data * Math.log(gamma) + model.termsAt(delta / gamma)[1] - distance) / 2;
  };
  return randomWalk(logDensityAt, mode, spreadAt(model, prior, mode));
}
