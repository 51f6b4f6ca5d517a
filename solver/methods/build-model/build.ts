import { axisEnd, sectionAxes, type Grid, type GridAxes } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import { summarise } from '../../numerics/statistics.ts';
import { buildModel, layered, sampled } from '../../seismic/modelling/geology.ts';
import { averageAlongX, cropModel, resampleModel, respaced, smoothModel } from '../../seismic/modelling/reshape.ts';
import type { BuilderParameters } from './parameters.ts';

export interface Recipe {
  /** Before cropping. */
  readonly axes: GridAxes;
  readonly settings: Readonly<Record<string, unknown>>;
  readonly build: () => Grid;
}

export function modelRecipe(given: Grid | undefined, params: BuilderParameters): Recipe {
  const misplaced =
    given && (['widthM', 'depthM', 'originXM', 'layers'] as const).find((name) => params[name] !== undefined);
  if (misplaced)
    throw new InputError(
      `params.${misplaced} describes a new model, but inputs.model gives one.`,
      'Remove one of them; "crop" changes the size of a given model.',
    );
  const {
    widthM = 4000,
    originXM = 0,
    depthM = widthM / 3,
    layers = [{ topM: 0, velocityMps: 1800, gradientPerS: 1800 / depthM }],
  } = params;
  const spacingM = params.spacingM ?? given?.x.step ?? widthM / 200;
  const spacingZM = params.spacingZM ?? params.spacingM ?? given?.z.step ?? spacingM;
  const extent = given ?? sectionAxes([2, 2], [depthM, widthM], [0, originXM]);
  const axes = { z: respaced(extent.z, spacingZM), x: respaced(extent.x, spacingM) };
  const { smoothingM, smoothingZM = smoothingM, crop } = params;

  const build = (): Grid => {
    let model = given
      ? buildModel(given, sampled(given), params)
      : buildModel(axes, layered(layers, (originXM + axisEnd(axes.x)) / 2), params);
    const { min } = summarise(model.values);
    if (min <= 0)
      throw new InputError(
        `The gradients in params.layers take the velocity down to ${Math.round(min)} m/s.`,
        'Make them less negative.',
      );
    if (crop) model = cropModel(model, crop);
    if (spacingM !== model.x.step || spacingZM !== model.z.step) model = resampleModel(model, spacingZM, spacingM);
    if (params.depthOnly) model = averageAlongX(model);
    return smoothingM > 0 || smoothingZM > 0 ? smoothModel(model, smoothingZM, smoothingM) : model;
  };
  return {
    axes,
    settings: {
      ...(!given && { widthM, depthM, originXM, layers }),
      waterDepthM: params.waterDepthM,
      spacingM,
      spacingZM,
      smoothingZM,
    },
    build,
  };
}
