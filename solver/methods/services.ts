import type { Service } from '../contract/parallel.ts';
import { faultService } from '../geophysics/fault/service.ts';
import { soundingService } from '../geophysics/fdem/service.ts';
import { borderedService } from '../imaging/bayes/bordered.ts';
import { deblurService } from '../imaging/deblur/service.ts';
import { extensionWaveService, mixedWaveService, waveService } from '../seismic/wave/wave-service.ts';

/** What worker threads can host. Apart from the catalogue, so that a worker loads no schemas or readers. */
export const SERVICES: readonly Service<object>[] = [
  waveService,
  mixedWaveService,
  extensionWaveService,
  deblurService,
  borderedService,
  soundingService,
  faultService,
];
