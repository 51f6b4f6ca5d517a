import type { Grid } from '../../contract/datasets.ts';
import { modelRecipe } from './build.ts';
import { builderParameters } from './parameters.ts';

/** A marine section: folded layers, a normal fault, a gas pocket and a salt pillow. */
export const EXAMPLE_GEOLOGY = {
  widthM: 4000,
  depthM: 1300,
  spacingM: 20,
  waterDepthM: 160,
  layers: [
    { topM: 160, velocityMps: 1750, gradientPerS: 0.8 },
    { topM: 400, velocityMps: 2250, gradientPerS: 0.4 },
    { topM: 540, velocityMps: 2100, gradientPerS: 0.8 },
    { topM: 680, velocityMps: 2700, gradientPerS: 0.6 },
    { topM: 860, velocityMps: 2550, gradientPerS: 0.8 },
    { topM: 1020, velocityMps: 3200, gradientPerS: 0.8 },
  ],
  folds: [{ crestXM: 1200, wavelengthM: 2600, amplitudeM: 70 }],
  faults: [{ xM: 2050, dipDeg: 60, throwM: 90 }],
  bodies: [
    { xM: 1200, zM: 520, widthM: 460, heightM: 100, velocityMps: 1750 },
    { xM: 3150, zM: 860, widthM: 620, heightM: 220, velocityMps: 3600 },
  ],
};

export function exampleModel(): Grid {
  return modelRecipe(undefined, builderParameters.parse(EXAMPLE_GEOLOGY)).build();
}
