import { InputError } from '../contract/errors.ts';
import { suggest } from '../contract/schema.ts';
import { avoMethod } from './avo/method.ts';
import { bayesianDeblurMethod } from './bayesian-deblur/method.ts';
import { bilinearMethod } from './bilinear/method.ts';
import { blindDeblurMethod } from './blind-deblur/method.ts';
import { buildModelMethod } from './build-model/method.ts';
import { deblurMethod } from './deblur/method.ts';
import { edgePsfMethod } from './edge-psf/method.ts';
import { extendedFwiMethod } from './extended-fwi/method.ts';
import { faultMethod } from './fault/method.ts';
import { fdemMethod } from './fdem/method.ts';
import { forwardMethod } from './forward/method.ts';
import { fwiMethod } from './fwi/method.ts';
import { landscapeMethod } from './landscape/method.ts';
import { integralMethod } from './integral/method.ts';
import { linearMethod } from './linear/method.ts';
import type { Method } from './method.ts';
import { separableFitMethod } from './separable-fit/method.ts';
import { tvFwiMethod } from './tv-fwi/method.ts';
import { uncertaintyMethod } from './uncertainty/method.ts';
import { lrwiMethod, wriMethod } from './wri/method.ts';

export const METHODS: readonly Method[] = [
  fwiMethod,
  forwardMethod,
  buildModelMethod,
  wriMethod,
  lrwiMethod,
  extendedFwiMethod,
  tvFwiMethod,
  uncertaintyMethod,
  landscapeMethod,
  deblurMethod,
  blindDeblurMethod,
  bayesianDeblurMethod,
  edgePsfMethod,
  linearMethod,
  integralMethod,
  separableFitMethod,
  bilinearMethod,
  avoMethod,
  fdemMethod,
  faultMethod,
];

export function findMethod(id: string): Method {
  const method = METHODS.find((candidate) => candidate.id === id);
  if (!method)
    throw new InputError(
      `There is no method "${id}".`,
      suggest(
        id,
        METHODS.map((known) => known.id),
      ),
    );
  return method;
}
