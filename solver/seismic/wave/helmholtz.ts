// The Helmholtz matrix of one frequency: A = L - (K M + M K) / 2, for
//   -div(b grad u) - omega^2 m b u = source,   time going as exp(+i omega t).
// m is the squared slowness and b = 1000 / density. L holds the derivatives, M is the stencil's mass weighting, and
// K = h^2 omega^2 m b with attenuation. The absorbing layers stretch both L and M, which keeps A complex symmetric.
import type { Axis, GridAxes, Positions } from '../../contract/datasets.ts';
import type { RealArray } from '../../kernels/heap.ts';
import { times, type Complex } from '../../numerics/complex.ts';
import { resampling, type SeparableMap } from '../../numerics/separable.ts';
import type { SparseRows } from '../../numerics/sparse-rows.ts';
import { summarise } from '../../numerics/statistics.ts';
import { multiply, type Vector } from '../../numerics/vectors.ts';
import { assembleCells, cellStretches, laplaceCell, massCell, pmlStretches } from './pml.ts';
import { samplingRows, sincResampling, solverGrid, type SolverGrid } from './solver-grid.ts';
import { NINE_POINT, amplitudeCorrection, fitStencil, type StencilWeights } from './stencil.ts';

/** Everything about the ground that an inversion does not change. Arrays are `[z, x]` on `axes`. */
export interface Medium {
  readonly axes: GridAxes;
  /** The squared slowness for which grids, stencils and absorbing layers are tuned. */
  readonly reference: Vector;
  readonly freeSurface: boolean;
  /** In kg/m3. */
  readonly density?: Vector;
  /** Constant Q with its causal dispersion; velocities are those at `referenceHz`. */
  readonly attenuation?: { readonly q: Vector; readonly referenceHz: number };
}

export interface Frequency {
  readonly hz: number;
  /** Traces are damped by exp(-dampingPerS t). */
  readonly dampingPerS: number;
  /** For the shortest wavelength. */
  readonly pointsPerWavelength: number;
}

const WATER_DENSITY = 1000;

function angular({ hz, dampingPerS }: Frequency): Complex {
  return [2 * Math.PI * hz, -dampingPerS];
}

/** The grid step that a frequency asks for where the velocity is lowest. */
export function gridStepM(frequency: Frequency, slowestMps: number): number {
  return (2 * Math.PI * slowestMps) / (Math.hypot(...angular(frequency)) * frequency.pointsPerWavelength);
}

export class Helmholtz {
  readonly grid: SolverGrid;
  /** M, in the layout of NINE_POINT. */
  readonly massWeighting: Vector;
  readonly #weights: StencilWeights;
  readonly #axes: GridAxes;
  readonly #restriction: SeparableMap;
  readonly #buoyancy: Vector | undefined;
  /** k h of the reference model at each node. */
  readonly #kh: Vector;
  readonly #laplace: Vector;
  /** K divided by m b, as (re, im). */
  readonly #massFactor: Vector;
  readonly #coarse: Vector;
  readonly #mass: Vector;

  constructor(medium: Medium, frequency: Frequency) {
    const { axes, reference, freeSurface } = medium;
    const gridFor = (slowness2: Vector): SolverGrid =>
      solverGrid(axes, gridStepM(frequency, summarise(slowness2).max ** -0.5), freeSurface);
    // A few slow cells that the grid would average away should not set its step.
    this.grid = gridFor(resampling(axes, gridFor(reference), 'linear').apply(reference));
    this.#axes = axes;
    this.#restriction = resampling(axes, this.grid, 'cubic');
    this.#buoyancy = medium.density?.map((density) => WATER_DENSITY / density);

    const omega = angular(frequency);
    const omegaH = Math.hypot(...omega) * this.grid.x.step;
    this.#kh = resampling(axes, this.grid, 'linear')
      .apply(reference)
      .map((m) => omegaH * Math.sqrt(m));
    const kh = summarise(this.#kh);
    this.#weights = fitStencil(kh.min, kh.max);

    const layer = pmlStretches(kh.min, kh.max, Math.max(this.grid.z.count, this.grid.x.count));
    const stretches = [
      cellStretches(this.grid.z.count, layer, !freeSurface),
      cellStretches(this.grid.x.count, layer, true),
    ] as const;
    this.#laplace = assembleCells(laplaceCell(this.#weights), ...stretches, cellBuoyancy(medium, this.grid));
    this.massWeighting = assembleCells(massCell(this.#weights), ...stretches);
    this.#massFactor = massFactors(medium, this.grid, omega);
    this.#coarse = new Float64Array(this.#kh.length);
    this.#mass = new Float64Array(2 * this.#kh.length);
  }

  /** Rows that read the pressure at positions; transposed, they are unit point sources. */
  sampling(positions: Positions): SparseRows {
    return samplingRows(this.grid, positions, (node) => amplitudeCorrection(this.#weights, this.#kh[node]));
  }

  /** A field of (re, im) on this grid as the pressure at every node of the model. */
  fieldOnModel(field: RealArray): Float32Array {
    const gains = this.#kh.map((kh) => amplitudeCorrection(this.#weights, kh));
    const toModel = sincResampling(this.grid, this.#axes);
    const [re, im] = [0, 1].map((part) => toModel.apply(gains.map((gain, node) => gain * field[2 * node + part])));
    return new Float32Array(2 * re.length).map((_, at) => (at & 1 ? im : re)[at >> 1]);
  }

  /** K for a squared slowness on the model's grid, as (re, im); it is linear. Valid until the next call. */
  mass(slowness2: Vector): Vector {
    const coarse = this.#restriction.apply(
      this.#buoyancy ? multiply(slowness2.slice(), this.#buoyancy) : slowness2,
      this.#coarse,
    );
    const [mass, factor] = [this.#mass, this.#massFactor];
    for (let at = 0; at < mass.length; at++) mass[at] = factor[at] * coarse[at >> 1];
    return mass;
  }

  /** The gradient in squared slowness of factor Re sum(K c), where node i's c is the pair at `positions[i]`. */
  massGradient(c: Vector, positions: Int32Array, factor: number, out: Vector): void {
    const [coarse, k] = [this.#coarse, this.#massFactor];
    for (let node = 0; node < coarse.length; node++) {
      coarse[node] = factor * (k[2 * node] * c[2 * positions[node]] - k[2 * node + 1] * c[2 * positions[node] + 1]);
    }
    this.#restriction.adjoint(coarse, out);
    if (this.#buoyancy) multiply(out, this.#buoyancy);
  }

  /** Writes A in the layout of NINE_POINT, whose neighbour table is given. */
  assemble(slowness2: Vector, neighbours: Int32Array, values: RealArray): void {
    const mass = this.mass(slowness2);
    const [laplace, weighting] = [this.#laplace, this.massWeighting];
    for (let own = 0, at = 0; own < mass.length; own += 2) {
      for (let slot = 0; slot < NINE_POINT.length; slot++, at += 2) {
        const other = 2 * neighbours[at >> 1];
        if (other < 0) continue;
        const re = 0.5 * (mass[own] + mass[other]);
        const im = 0.5 * (mass[own + 1] + mass[other + 1]);
        values[at] = laplace[at] - (weighting[at] * re - weighting[at + 1] * im);
        values[at + 1] = laplace[at + 1] - (weighting[at] * im + weighting[at + 1] * re);
      }
    }
  }
}

/** b in each cell, from the mean density: the right average across an interface. */
function cellBuoyancy({ axes, density }: Medium, grid: SolverGrid): Vector | undefined {
  const cells = (axis: Axis): Axis => ({ ...axis, count: axis.count + 1, origin: axis.origin - axis.step / 2 });
  const toCells = resampling(axes, { z: cells(grid.z), x: cells(grid.x) }, 'linear');
  return density && toCells.apply(density).map((value) => WATER_DENSITY / value);
}

function massFactors({ axes, attenuation }: Medium, grid: SolverGrid, omega: Complex): Vector {
  const omegaH = times(omega, [grid.x.step, 0]);
  const lossless = times(omegaH, omegaH);
  const factors = new Float64Array(2 * grid.z.count * grid.x.count);
  for (let at = 0; at < factors.length; at++) factors[at] = lossless[at & 1];
  if (!attenuation) return factors;

  // Kolsky-Futterman: slowness times 1 - ln(i omega / omega_ref) / (pi Q), which is 1 - i / 2Q at the reference.
  const logRe = Math.log(Math.hypot(...omega) / (2 * Math.PI * attenuation.referenceHz));
  const logIm = Math.atan2(omega[0], -omega[1]);
  const losses = resampling(axes, grid, 'linear').apply(attenuation.q.map((q) => 1 / (Math.PI * q)));
  losses.forEach((loss, node) => {
    const slowness: Complex = [1 - loss * logRe, -loss * logIm];
    factors.set(times(lossless, times(slowness, slowness)), 2 * node);
  });
  return factors;
}
