import { join } from 'node:path';

/** The Marmousi survey with its water depth and bounds, and every other setting left to its default. */
export function plainJob(survey) {
  return {
    method: 'fwi',
    inputs: { shots: join(survey, 'shots.sgy'), start: { path: join(survey, 'start.npy'), spacingM: 20, originXM: 0 } },
    params: { fixedAboveM: 420, minVelocityMps: 1450, maxVelocityMps: 4800, freeSurface: false },
  };
}
