import type { Service } from '../../contract/parallel.ts';
import type { Vector } from '../../numerics/vectors.ts';
import type { Medium } from './helmholtz.ts';
import { information, type Unknowns } from './information.ts';
import { ShotSolver, type ShotTask } from './shot-solver.ts';
import { WeakEquation, type WeakTask } from './weak-equation.ts';

/** A residual that is above this even after refinement is solved again in double precision. */
const HOPELESS_RESIDUAL = 1e-2;
/** If the reference model needs refinement, subdomains resonate on its grid. A slightly finer one detunes them. */
const DETUNING = 1.013;
const DETUNING_ATTEMPTS = 2;

/** A task with its ends of the memory that it shares with the engine. */
export interface WaveTask extends ShotTask {
  /** The task's traces. */
  readonly data: Vector;
  readonly weights: Vector;
  /** On the model's grid. */
  readonly gradient: Vector;
}

export interface Factorization {
  readonly unknowns: number;
  readonly refined: boolean;
  readonly fellBack: boolean;
}

/** A solver that turns to double precision where refinement is not enough.
 * What it does depends on the model alone, so a resumed run repeats it. */
class CheckedSolver {
  active: ShotSolver;
  readonly task: WaveTask;
  readonly #medium: Medium;
  readonly #first: ShotSolver;
  #double: ShotSolver | undefined;
  #weakTask: WeakTask | undefined;
  readonly #weak = new Map<ShotSolver, WeakEquation>();

  /** Predicts for the reference model. */
  constructor(medium: Medium, task: WaveTask) {
    let solver: ShotSolver;
    for (let attempt = 0; ; attempt++) {
      const pointsPerWavelength = task.frequency.pointsPerWavelength * DETUNING ** attempt;
      solver = new ShotSolver(medium, { ...task, frequency: { ...task.frequency, pointsPerWavelength } });
      solver.predict(medium.reference, task.data);
      if (!solver.refined || attempt === DETUNING_ATTEMPTS) break;
      solver.close();
    }
    this.task = task;
    this.#medium = medium;
    this.#first = this.active = solver;
    this.#check(medium.reference);
  }

  get factorization(): Factorization {
    return { unknowns: this.#first.unknowns, refined: this.#first.refined, fellBack: this.active !== this.#first };
  }

  /** That of the active solver. */
  get weak(): WeakEquation {
    if (!this.#weakTask) throw new Error('The wave equation has not been weakened.');
    const weak = this.#weak.get(this.active) ?? new WeakEquation(this.active, this.#weakTask);
    this.#weak.set(this.active, weak);
    return weak;
  }

  weaken(task: WeakTask): void {
    this.#weakTask = task;
    this.#weak.clear();
  }

  predict(slowness2: Vector): Factorization {
    this.#first.predict(slowness2, this.task.data);
    this.#check(slowness2);
    return this.factorization;
  }

  close(): void {
    this.#first.close();
    this.#double?.close();
  }

  #check(slowness2: Vector): void {
    const { task, residual } = this.#first;
    this.active = this.#first;
    if (task.precision === 'double' || residual <= HOPELESS_RESIDUAL) return;
    this.active = this.#double ??= new ShotSolver(this.#medium, { ...task, precision: 'double' });
    this.active.predict(slowness2, this.task.data);
  }
}

/** One worker's share of a WaveEngine. Every call answers for all its tasks, in their order. */
export class WaveWorker {
  #solvers: CheckedSolver[] = [];

  /** Replaces the tasks, and predicts for the reference model. */
  open(medium: Medium, tasks: readonly WaveTask[]): Factorization[] {
    for (const solver of this.#solvers.splice(0)) solver.close();
    for (const task of tasks) this.#solvers.push(new CheckedSolver(medium, task));
    return this.#solvers.map(({ factorization }) => factorization);
  }

  predict(slowness2: Vector): Factorization[] {
    return this.#solvers.map((solver) => solver.predict(slowness2));
  }

  /** The change of the data goes to the tasks' `weights`, ready for `backproject`. */
  linearise(change: Vector): void {
    for (const { active, task } of this.#solvers) active.linearise(change, task.weights);
  }

  backproject(): void {
    for (const { active, task } of this.#solvers) active.backproject(task.weights, task.gradient);
  }

  resolve(): void {
    for (const { active, task } of this.#solvers) active.resolve(task.data);
  }

  backpropagate(): void {
    for (const { active, task } of this.#solvers) active.backpropagate(task.weights);
  }

  weaken(tasks: readonly WeakTask[]): void {
    this.#solvers.forEach((solver, index) => solver.weaken(tasks[index]));
  }

  /** Calls one method of each task's WeakEquation. */
  weakly(method: keyof WeakEquation, ...args: unknown[]): unknown[] {
    return this.#solvers.map(({ weak }) => (weak[method] as (...own: unknown[]) => unknown)(...args));
  }

  /** That of one task. */
  information(task: number, unknowns: Unknowns, sources: Vector): ReturnType<typeof information> {
    const { weak, active } = this.#solvers[task];
    return information(weak, active.parts, unknowns, sources);
  }

  illumination(seed: number): Vector[] {
    return this.#solvers.map(({ active }) => active.illumination(seed));
  }

  wavefields(): Float32Array[][] {
    return this.#solvers.map(({ active }) =>
      Array.from(active.task.acquisition.sources.x, (_, shot) => active.wavefield(shot)),
    );
  }
}

/** A worker can serve an engine on each of these at once. */
export const waveService: Service<WaveWorker> = { name: 'wave', create: () => new WaveWorker() };
export const mixedWaveService: Service<WaveWorker> = { ...waveService, name: 'mixed wave' };
export const extensionWaveService: Service<WaveWorker> = { ...waveService, name: 'extension wave' };
