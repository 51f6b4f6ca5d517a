// What every method that solves the wave equation accepts.
import * as z from 'zod';
import type { Grid } from '../contract/datasets.ts';
import { InputError } from '../contract/errors.ts';
import { field, positive } from '../contract/schema.ts';
import { HEAP_LIMIT_BYTES } from '../kernels/heap.ts';
import { onAxes } from '../seismic/placement.ts';
import type { Medium } from '../seismic/wave/helmholtz.ts';
import type { InputDeclaration } from './method.ts';

export const MOST_FREQUENCIES = 1000;

type OptionalInput<Kind> = InputDeclaration & { readonly kind: Kind; readonly optional: true };

export function groundInputs(model: string): { density: OptionalInput<'density'>; q: OptionalInput<'quality'> } {
  return {
    density: {
      kind: 'density',
      optional: true,
      axesOf: model,
      help: 'Density, held fixed. Without it, the density is uniform.',
    },
    q: {
      kind: 'quality',
      title: 'Quality factor',
      optional: true,
      axesOf: model,
      help: 'The quality factor Q, held fixed.',
    },
  };
}

export const waveParameters = {
  q: field(z.number().min(2).optional(), {
    title: 'Uniform Q',
    help: 'One quality factor for the whole model, instead of the input "q".',
    derived: 'no attenuation',
  }),
  qReferenceHz: field(positive().optional(), {
    title: 'Reference frequency of Q',
    unit: 'Hz',
    help: 'Attenuation makes waves disperse; the velocities hold at this frequency.',
    derived: 'the middle of the band',
  }),
  precision: field(z.enum(['single', 'double']).default('single'), {
    title: 'Precision',
    help: 'Single precision is twice as fast. Every factorization is checked, and refined or repeated in double precision if it is poor.',
  }),
};

export function pointsPerWavelength(usual: number): z.ZodDefault<z.ZodNumber> {
  return field(z.number().min(3.5).max(100).default(usual), {
    title: 'Points per wavelength',
    help: "The solver's sampling of the shortest wavelength. Time grows with a little more than its square.",
  });
}

export function groundOf(
  model: Grid,
  inputs: { readonly density: Grid | undefined; readonly q: Grid | undefined },
  params: { readonly q?: number; readonly qReferenceHz?: number },
  middleHz: number,
): Pick<Medium, 'density' | 'attenuation'> {
  if (inputs.q && params.q) throw new InputError('Q is given both as inputs.q and as params.q.', 'Remove one of them.');
  const q = inputs.q
    ? onAxes(inputs.q, model, 'q')
    : params.q === undefined
      ? undefined
      : new Float64Array(model.values.length).fill(params.q);
  return {
    density: inputs.density && onAxes(inputs.density, model, 'density'),
    attenuation: q && { q, referenceHz: params.qReferenceHz ?? middleHz },
  };
}

export const TO_SHRINK_WAVES =
  'Lower the highest frequency or "pointsPerWavelength", crop the model, or check its spacing and its lowest velocity.';

/** One frequency's solver has to fit in one WebAssembly memory, whatever the machine has. */
export function requireAddressable(bytes: number, hz: number): void {
  if (bytes > HEAP_LIMIT_BYTES) {
    throw new InputError(
      `The solver would need ${(bytes / 2 ** 30).toPrecision(3)} GiB for ${Number(hz.toPrecision(4))} Hz, and can address 4 GiB a frequency.`,
      TO_SHRINK_WAVES,
    );
  }
}
