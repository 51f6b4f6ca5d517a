// What wave solves cost, and how they are shared among the workers.
import type { GridAxes } from '../../contract/datasets.ts';
import { LINE_BYTES, lanesOf, realBytes } from '../../kernels/heap.ts';
import type { Precision } from '../../kernels/kernels.ts';
import { gridStepM, type Frequency } from './helmholtz.ts';
import { BLOCK_PLANES } from './shot-solver.ts';
import { solverGrid } from './solver-grid.ts';

/** Each task may keep this much of its source fields. Beyond it, memory stays flat and the fields are solved twice. */
export const KEPT_BYTES = 128e6;

// Seconds per entry of the factor, in single precision on one core of a recent machine.
const FACTOR_SECONDS = 32.5e-9;
const SOLVE_SECONDS = 3.5e-9;
const SETUP_SECONDS = 56e-9;

// In whole solves a shot.
/** A gradient takes a forward solve, an adjoint solve with many sources, and their correlation. */
export const SOLVES_PER_GRADIENT = 3;
/** Modelling computes the field at the receivers only. */
export const SOLVES_PER_PREDICTION = 0.5;

export interface Workload {
  readonly unknowns: number;
  readonly setupSeconds: number;
  readonly factorSeconds: number;
  /** For one plane of right-hand sides. */
  readonly solveSeconds: number;
  readonly lanes: number;
  bytes(shots: number): number;
}

export function workloadOf(axes: GridAxes, slowestMps: number, frequency: Frequency, precision: Precision): Workload {
  const { z, x } = solverGrid(axes, gridStepM(frequency, slowestMps), false);
  const unknowns = z.count * x.count;
  // Nested dissection leaves 31/4 log2 of the shorter side per node, less what the borders save.
  const entries = unknowns * Math.max(10, 7.75 * Math.log2(Math.min(z.count, x.count)) - 12);
  const work = (entries * realBytes(precision)) / 4;
  const lanes = lanesOf(precision);
  const planeBytes = unknowns * LINE_BYTES;
  return {
    unknowns,
    lanes,
    setupSeconds: SETUP_SECONDS * entries,
    factorSeconds: FACTOR_SECONDS * work * Math.max(1, Math.sqrt(Math.min(z.count, x.count) / 250)),
    solveSeconds: SOLVE_SECONDS * entries,
    bytes(shots) {
      const planes = Math.ceil(shots / lanes);
      const fields =
        Math.min(planes * planeBytes, KEPT_BYTES + BLOCK_PLANES * planeBytes) +
        (2 * Math.min(planes, BLOCK_PLANES) + 1) * planeBytes;
      // The index maps, the stencils and the stack of updates.
      const tables = 800 * unknowns;
      return 8 * work + fields + tables;
    },
  };
}

/** The shots from `from` up to `to` at one frequency. */
export interface Share {
  readonly frequency: number;
  readonly from: number;
  readonly to: number;
  readonly worker: number;
}

export interface Sharing {
  /** By frequency, then by shot. */
  readonly shares: readonly Share[];
  /** Of the busiest worker, for a factorization and `solves` solves a shot. */
  readonly seconds: number;
}

/**
 * Deals out the frequencies, longest first. A frequency's shots are split among workers, each of which then factors the
 * matrix for itself, only as far as that shortens the wait. The result depends on sizes alone, never on timing.
 */
export function shareWork(loads: readonly Workload[], shots: number, workers: number, solves: number): Sharing {
  const planes = Math.ceil(shots / loads[0].lanes);
  const seconds = (frequency: number, count: number): number =>
    loads[frequency].factorSeconds + solves * count * loads[frequency].solveSeconds;

  const deal = (parts: readonly number[]): Sharing => {
    const shares = parts.flatMap((count, frequency) =>
      Array.from({ length: count }, (_, part) => {
        const [first, last] = [part, part + 1].map((edge) => Math.round((edge * planes) / count));
        const { lanes } = loads[frequency];
        return {
          frequency,
          from: first * lanes,
          to: Math.min(shots, last * lanes),
          worker: 0,
          seconds: seconds(frequency, last - first),
        };
      }),
    );
    const busy = new Array<number>(workers).fill(0);
    for (const share of shares.toSorted((a, b) => b.seconds - a.seconds)) {
      share.worker = busy.indexOf(Math.min(...busy));
      busy[share.worker] += share.seconds;
    }
    return { shares, seconds: Math.max(...busy) };
  };

  const parts = loads.map(() => 1);
  let best = deal(parts);
  for (let split = 0; split < workers; split++) {
    const longest = parts.map((count, frequency) => (count < planes ? seconds(frequency, planes / count) : 0));
    if (Math.max(...longest) === 0) break;
    parts[longest.indexOf(Math.max(...longest))]++;
    const candidate = deal(parts);
    if (candidate.seconds < 0.97 * best.seconds) best = candidate;
  }
  return best;
}
