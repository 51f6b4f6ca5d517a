import { defineInversion } from './declare.ts';
import { fwiExample } from './example.ts';
import { simultaneousSources, trendSearch, withMixtures, withTrendSearch } from './lead-in.ts';
import { inversionParameters } from './parameters.ts';

export const fwiMethod = defineInversion({
  id: 'fwi',
  title: 'Full-waveform inversion',
  runName: 'FWI',
  purpose: 'Turns shot gathers and a smooth starting model into a detailed velocity model.',
  references: [
    'Pratt, Shin and Hicks (1998), Gauss-Newton and full Newton methods in frequency-space seismic waveform inversion',
    'Pratt (1999), Seismic waveform inversion in the frequency domain, part 1',
    'Bunks, Saleck, Zaleski and Chavent (1995), Multiscale seismic waveform inversion',
  ],
  params: inversionParameters.extend({ trendSearch, simultaneousSources }),
  example: fwiExample,
  configure: (plain, params) => withMixtures(withTrendSearch(plain, params.trendSearch), params.simultaneousSources),
});
