// Runs an iteration, and finds where each rule would stop it.
import { addScaled, difference, dot, norm, type Vector } from '../numerics/vectors.ts';
import { cornerOf, type NoiseFit } from './blind-rules.ts';
import { stepsOf, type Descent } from './iterations.ts';
import { noiseLevel, type Filtered } from './noise-rules.ts';
import { hasDualSteps, type Iteration, type Rule } from './settings.ts';

export interface Iterate {
  readonly iterations: number;
  readonly z: Vector;
  readonly residual: number;
  readonly solution: number;
}

export interface Path {
  /** Every one at first, then ever fewer; and those at which a rule stops. */
  readonly iterates: readonly Iterate[];
  readonly stops: ReadonlyMap<Rule, number>;
  /** The method had no step left to take. */
  readonly isExhausted: boolean;
}

const SPACING = 1.15;

/** Until `isEnough`, which sees the count so far and the stops that are known. */
export function iterate(
  method: Iteration,
  given: Omit<Filtered, 'filter'>,
  fit: NoiseFit,
  isEnough: (iterations: number, stops: ReadonlyMap<Rule, number>) => boolean,
): Path {
  const { form, settings } = given;
  const { up = (y: Vector) => y, down = up } = form.gauge ?? {};
  const [residual, z] = [form.data.slice(), form.adjoint(form.data).fill(0)];
  const own: Descent = { ...given, residual, level: () => noiseLevel(settings, () => norm(z)) };
  const [iterates, stops] = [new Array<Iterate>(), new Map<Rule, number>()];
  const isKnown = settings.noiseNorm !== undefined || settings.operatorNoise !== undefined;
  let iterations = 0;
  const keep = (): void => {
    if (iterates.at(-1)?.iterations !== iterations)
      iterates.push({ iterations, z: z.slice(), residual: norm(residual), solution: norm(z) });
  };
  const stop = (rule: Rule, isMet: boolean): void => {
    if (!isMet || stops.has(rule)) return;
    stops.set(rule, iterations);
    keep();
  };
  /** Whether it ran out of steps. */
  const follow = (name: Iteration, handsOver: boolean): boolean => {
    const steps = stepsOf(name, own)[Symbol.iterator]();
    for (;;) {
      if (iterations >= SPACING * (iterates.at(-1)?.iterations ?? 0)) keep();
      stop('likelihood', norm(residual) <= fit.residual);
      stop(
        settings.operatorNoise ? 'generalized-discrepancy' : 'discrepancy',
        isKnown && norm(up(residual)) <= own.level(),
      );
      if (isEnough(iterations, stops)) return false;
      const next = steps.next();
      if (next.done) return true;
      const { change, image, dual } = next.value;
      const isPast = isKnown && dual && dot(residual, dual) - dot(image, dual) / 2 <= own.level() * norm(down(dual));
      if (isPast && handsOver) return follow('landweber', false);
      stop('monotone-error', Boolean(isPast));
      if (isEnough(iterations, stops)) return false;
      addScaled(z, 1, change);
      residual.set(difference(residual, image));
      iterations++;
    }
  };
  const isExhausted = follow(method, Boolean(settings.handOver) && hasDualSteps(method));
  keep();
  const corner = cornerOf(iterates);
  if (corner !== undefined) stops.set('l-curve', iterates[corner].iterations);
  return { iterates, stops, isExhausted };
}
