// f and g of a periodic model without a pass over all the frequencies (Fox and Norton, appendix A). With t = lambda l / a,
// f sums w t / (1 + t) and g sums ln(1 + t). Where t is small or large, those are short series whose sums are stored.
import { bisectLeft } from 'd3-array';
import type { Vector } from '../../numerics/vectors.ts';
import type { Marginal } from './marginal.ts';
import type { PeriodicModel } from './periodic.ts';

/** A ratio l / a beyond this either way would overflow in the series, and is summed directly. */
const EXTREME = 1e30;

/** Entry i sums the terms before i; or, `fromEnd`, those from i on. */
function runningSums(terms: Vector, fromEnd: boolean): Vector {
  const sums = new Float64Array(terms.length + 1);
  if (fromEnd) for (let at = terms.length - 1; at >= 0; at--) sums[at] = sums[at + 1] + terms[at];
  else for (let at = 0; at < terms.length; at++) sums[at + 1] = sums[at] + terms[at];
  return sums;
}

/** Both are within `tolerance` of the whole sums. */
export function fastMarginal(
  { data, unknowns, counts, energies, blur: { power, laplacian } }: PeriodicModel,
  order: number = 8,
  tolerance: number = 1e-3,
): Marginal {
  const ratios = laplacian.map((value, bin) => value / power[bin]);
  const bins = Array.from(counts.keys()).filter((bin) => counts[bin] > 0);
  const isUsual = (bin: number): boolean => ratios[bin] > 1 / EXTREME && ratios[bin] < EXTREME;
  const usual = bins.filter(isUsual).sort((a, b) => ratios[a] - ratios[b]);
  const extreme = bins.filter((bin) => !isUsual(bin));
  const [z, w, n] = [ratios, energies, counts].map((all) => Float64Array.from(usual, (bin) => all[bin]));
  const [[lowF, highF], [lowG, highG]] = [w, n].map((weights) =>
    [false, true].map((isHigh) => {
      const terms = weights.slice();
      return Array.from({ length: order + 1 }, (_, r) => {
        for (let at = 0; r > 0 && at < z.length; at++) terms[at] *= isHigh ? 1 / z[at] : z[at];
        return runningSums(terms, isHigh);
      });
    }),
  );
  const logs = runningSums(
    z.map((value, at) => n[at] * Math.log(value)),
    true,
  );
  const constant = usual.reduce((sum, bin) => sum + counts[bin] * Math.log(power[bin]), 0);
  const cut = Math.min(0.5, (tolerance / Math.max(highF[0][0], unknowns)) ** (1 / (order + 1)));
  return {
    data,
    unknowns,
    termsAt(lambda) {
      const [from, to] = [bisectLeft(z, cut / lambda), bisectLeft(z, 1 / cut / lambda)];
      let f = highF[0][to];
      let g = constant + logs[to] + highG[0][to] * Math.log(lambda);
      let product = 1;
      for (let r = 1; r <= order; r++) {
        const [up, down] = [(-lambda) ** r, (-lambda) ** -r];
        f += down * highF[r][to] - up * lowF[r][from];
        g -= (up * lowG[r][from] + down * highG[r][to]) / r;
      }
      for (let at = from; at < to; at++) {
        const sum = 1 + lambda * z[at];
        f += w[at] - w[at] / sum;
        if ((product *= n[at] === 1 ? sum : sum * sum) > 1e200) [g, product] = [g + Math.log(product), 1];
      }
      for (const bin of extreme) {
        f += (energies[bin] * lambda * laplacian[bin]) / (power[bin] + lambda * laplacian[bin]);
        g += counts[bin] * Math.log(power[bin] + lambda * laplacian[bin]);
      }
      return [f, g + Math.log(product)];
    },
  };
}
