import { defineInversion } from '../fwi/declare.ts';
import { syntheticExample } from '../fwi/example.ts';
import { simultaneousSources, usualTrendSearch, withMixtures, withTrendSearch } from '../fwi/lead-in.ts';
import { inversionParameters } from '../fwi/parameters.ts';
import { USUAL_GROWTH, variationParameters, withVariation } from './parameters.ts';

/** Blocks of salt and gas in a plain gradient. */
const BLOCKS = {
  widthM: 3000,
  depthM: 1000,
  spacingM: 20,
  waterDepthM: 100,
  layers: [{ topM: 100, velocityMps: 1900, gradientPerS: 0.9 }],
  bodies: [
    {
      outlineM: [
        [1500, 620],
        [1700, 320],
        [2100, 280],
        [2350, 600],
      ],
      velocityMps: 3200,
    },
    { xM: 800, zM: 420, widthM: 520, heightM: 160, velocityMps: 1750 },
  ],
};

export const tvFwiMethod = defineInversion({
  id: 'tv-fwi',
  title: 'TV-constrained inversion',
  runName: 'TV-FWI',
  purpose:
    'Inverts within a budget of total variation: sharp bodies such as salt, without ripples, also from noisy data.',
  references: [
    'Inada, Takemoto and Ono (2025), Efficient full waveform inversion subject to a total variation constraint',
  ],
  params: inversionParameters.extend({
    ...variationParameters(true, 'from tvGrowth'),
    trendSearch: usualTrendSearch,
    simultaneousSources,
  }),
  example: async (context) => ({
    inputs: await syntheticExample(context, { geology: BLOCKS, background: { ...BLOCKS, bodies: [] }, noise: 1.5 }),
    // The budget takes the place of the usual penalties.
    params: { tvMultiple: 1.7, smoothness: 0, closeness: 0.3, iterations: 50, trendSearch: false },
  }),
  configure(plain, params) {
    const tvGrowth =
      params.tvGrowth ?? ((params.tvBudgetMps ?? params.tvMultiple) === undefined ? USUAL_GROWTH : undefined);
    return withVariation(withMixtures(withTrendSearch(plain, params.trendSearch), params.simultaneousSources), {
      ...params,
      tvGrowth,
    });
  },
});
