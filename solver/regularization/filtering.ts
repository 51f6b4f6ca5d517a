// A filter's parameter by any rule.
import { vertexOf } from '../numerics/roots.ts';
import { cornerOf, gcvScore, likelihoodScore, type NoiseFit } from './blind-rules.ts';
import { cutoffsFor, normsAt } from './filters.ts';
import { aPrioriCutoff, balancedCutoff, rootOfRule, type Filtered } from './noise-rules.ts';
import type { Rule } from './settings.ts';

export interface Choice {
  /** A cutoff, or a number of iterations. Undefined if the rule finds none. */
  readonly amount: number | undefined;
  readonly warning?: string;
}

export function chooseCutoff(own: Filtered, rule: Rule, fit: NoiseFit): Choice {
  const { spectrum, filter, settings } = own;
  const cutoffs = cutoffsFor(spectrum, settings);
  const least = (scoreAt: (cutoff: number) => number): Choice => {
    const scores = cutoffs.map(scoreAt);
    const best = scores.indexOf(Math.min(...scores));
    return { amount: settings.solver === 'truncated-svd' ? cutoffs[best] : vertexOf(cutoffs, scores) };
  };
  switch (rule) {
    case 'likelihood':
      return least((cutoff) => likelihoodScore(spectrum, filter, cutoff, fit));
    case 'gcv':
      return least((cutoff) => gcvScore(spectrum, filter, cutoff));
    case 'l-curve':
      return { amount: cutoffs[cornerOf(cutoffs.map((cutoff) => normsAt(spectrum, filter, cutoff))) ?? -1] };
    case 'balancing': {
      const { cutoff, isLast } = balancedCutoff(own);
      const warning =
        'The balancing principle found no upper limit, and took the smoothest solution. Lower its constant.';
      return { amount: cutoff, warning: isLast ? warning : undefined };
    }
    case 'a-priori':
      return { amount: aPrioriCutoff(own) };
    default:
      return { amount: rootOfRule(own, rule) };
  }
}
