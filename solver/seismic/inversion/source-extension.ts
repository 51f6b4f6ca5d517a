// Extended sources Q + Z1 Z2, found by alternation (Buchatsky and Treister). Z1 holds a few volume sources on one lattice
// for all frequencies, and Z2 how much of each a shot takes. Each shot's wavelet multiplies its whole source.
// The objective is misfit + weight (|Z1|_1 + 50 |Z2|^2); at full rank Z2 = I, and it is misfit + weight |distance Z1|^2 / 2.
import { shotCount, shotOfTraces } from '../../contract/acquisition.ts';
import { axisEnd, sectionAxes, type GridAxes, type Positions } from '../../contract/datasets.ts';
import type { Workers } from '../../contract/parallel.ts';
import { magnitudes } from '../../numerics/complex.ts';
import { conjugateGradient } from '../../numerics/conjugate-gradient.ts';
import { HermitianFactor } from '../../numerics/dense/hermitian.ts';
import { normalVector, seededRandom } from '../../numerics/random.ts';
import { summarise } from '../../numerics/statistics.ts';
import { addScaled, dot, maxAbs, multiply, scale, type Vector } from '../../numerics/vectors.ts';
import { WaveEngine } from '../wave/wave-engine.ts';
import { extensionWaveService } from '../wave/wave-service.ts';
import { ExtendedPredictor, everyReceiver } from './extended-predictor.ts';
import type { ExtensionSettings } from './formulation.ts';
import { Misfit } from './misfit.ts';
import type { Inversion, OpenStage } from './stage.ts';

export interface Lattice {
  readonly axes: GridAxes;
  /** The nodes that lie where the model is free, and their positions. */
  readonly nodes: readonly number[];
  readonly points: Positions;
}

export interface ExtensionState {
  /** (re, im) by volume source and point; and by shot and volume source. */
  readonly z1: Vector;
  readonly z2: Vector;
  /** Zero until it has been calibrated. */
  readonly weight: number;
  /** After the latest alternation: the misfit with the extension over that without. */
  readonly ratio?: number;
}

const POINTS_PER_WAVELENGTH = 2;
const MIXTURE_WEIGHT = 100;
const CG_STEPS = 5;
const WEIGHT_STEP = 1.5;
/** At the first weight, the extension costs this share of the plain misfit. */
const FIRST_COST = 0.3;
/** IRLS treats what is smaller than this share of Z1's largest entry as that large. */
const SMALLEST_ENTRY = 1e-3;

/** For the highest frequency of the relaxed stages, in the typical velocity. */
export function latticeOf({ start, free, stages, typicalMps }: Inversion): Lattice {
  const topHz = Math.max(...stages.filter(({ relaxed }) => relaxed).flatMap(({ frequenciesHz }) => frequenciesHz));
  const steps = [start.z, start.x].map(
    ({ step }) => step * Math.max(1, Math.floor(typicalMps / topHz / POINTS_PER_WAVELENGTH / 1.5 / step)),
  );
  const shape = [start.z, start.x].map((axis, at) =>
    Math.max(1, Math.floor((axisEnd(axis) - axis.origin) / steps[at] + 1e-9)),
  );
  const axes = sectionAxes(shape, steps, [start.z.origin + steps[0] / 2, start.x.origin + steps[1] / 2]);
  const zOf = (node: number): number => axes.z.origin + steps[0] * Math.floor(node / shape[1]);
  const xOf = (node: number): number => axes.x.origin + steps[1] * (node % shape[1]);
  const isFree = (node: number): number =>
    free[
      Math.round((zOf(node) - start.z.origin) / start.z.step) * start.x.count +
        Math.round((xOf(node) - start.x.origin) / start.x.step)
    ];
  const nodes = Array.from({ length: shape[0] * shape[1] }, (_, node) => node).filter(isFree);
  return { axes, nodes, points: { x: Float64Array.from(nodes, xOf), z: Float64Array.from(nodes, zOf) } };
}

export class SourceExtension {
  state: ExtensionState;
  /** The survey's own shots, extended. */
  readonly predictor: ExtendedPredictor;
  readonly volumes: WaveEngine;
  readonly misfits: readonly Misfit[];
  readonly #open: OpenStage;
  readonly #settings: ExtensionSettings;
  /** At full rank, the squared distance of each point from each shot, in wavelengths. */
  readonly #distances: Vector | undefined;

  private constructor(
    inversion: Inversion,
    open: OpenStage,
    settings: ExtensionSettings,
    volumes: WaveEngine,
    state: ExtensionState | undefined,
  ) {
    const { acquisition } = open.engine.setup;
    const shots = shotCount(acquisition);
    const rank = shotCount(volumes.setup.acquisition);
    const points = volumes.setup.emitters ?? acquisition.sources;
    const count = points.x.length;
    this.#open = open;
    this.#settings = settings;
    this.volumes = volumes;
    this.predictor = new ExtendedPredictor(open.engine, volumes);
    this.misfits = open.objective.misfits.map(
      ({ target }, index) => new Misfit(target, { ...inversion, misfit: 'l2' }, open.engine.data[index]),
    );
    const distance = (shot: number, point: number): number =>
      Math.hypot(points.x[point] - acquisition.sources.x[shot], points.z[point] - acquisition.sources.z[shot]) /
      open.wavelengthM;
    this.#distances =
      settings.rank === undefined
        ? new Float64Array(2 * shots * count).map(
            (_, at) => 0.01 + distance(Math.floor(at / 2 / count), (at >> 1) % count) ** 2,
          )
        : undefined;
    this.state = state ?? {
      z1: this.#distances
        ? new Float64Array(2 * rank * count)
        : scale(normalVector(2 * rank * count, seededRandom(inversion.seed)), 1 / count),
      z2: new Float64Array(2 * shots * rank).map((_, at) =>
        Number(this.#distances !== undefined && at % (2 * rank + 2) === 0),
      ),
      weight: 0,
    };
    this.#load();
  }

  static async open(
    workers: Workers,
    inversion: Inversion,
    open: OpenStage,
    settings: ExtensionSettings,
    state: ExtensionState | undefined,
  ): Promise<SourceExtension> {
    const { setup } = open.engine;
    const acquisition = everyReceiver(
      setup.acquisition,
      Math.min(settings.rank ?? Infinity, shotCount(setup.acquisition)),
    );
    const volumes = await WaveEngine.open(workers, {
      ...setup,
      acquisition,
      emitters: latticeOf(inversion).points,
      service: extensionWaveService,
    });
    const extension = new SourceExtension(inversion, open, settings, volumes, state);
    await volumes.resolve();
    extension.predictor.combine();
    return extension;
  }

  /** The extension's own part of the objective. */
  cost({ z1, z2, weight }: ExtensionState = this.state): number {
    if (this.#distances) return (weight * dot(multiply(z1.slice(), this.#distances), z1)) / 2;
    return weight * (summarise(magnitudes(z1)).mean * (z1.length / 2) + (MIXTURE_WEIGHT * dot(z2, z2)) / 2);
  }

  /** Fits the wavelets to the extended prediction, and returns its misfit. */
  misfit(): number {
    this.predictor.combine();
    return this.#meanFit(this.predictor.data);
  }

  /** One alternation, and the rule for the weight. Both engines must hold their predictions for the present model. */
  async adapt(): Promise<void> {
    const plain = this.#meanFit(this.#open.engine.data);
    if (this.state.weight === 0) {
      // An alternation that is all but free shows the extension's size.
      await this.alternate();
      const unit = this.#distances ? { ...this.state, weight: 1 } : balanced({ ...this.state, weight: 1 });
      this.state = { ...unit, weight: (FIRST_COST * plain) / this.cost(unit) || 1 };
      this.#load();
      await this.volumes.resolve();
    }
    await this.alternate();
    const ratio = this.misfit() / plain;
    const [low, high] = this.#settings.ratios;
    this.state = {
      ...this.state,
      ratio,
      weight: this.state.weight * (ratio > high ? 1 / WEIGHT_STEP : ratio < low ? WEIGHT_STEP : 1),
    };
  }

  /** Z2, Z1 and Z2 again, at a fixed weight. It never raises the objective. */
  async alternate(): Promise<void> {
    this.fitMixtures();
    await this.#fitVolumes();
    this.fitMixtures();
  }

  /** Z2 in closed form, a shot at a time, with the wavelets held. */
  fitMixtures(): void {
    if (this.#distances) return;
    this.misfit();
    const { firstTrace, receiverOf, receivers } = this.#open.engine.setup.acquisition;
    const rank = shotCount(this.volumes.setup.acquisition);
    const [gains, pulls] = [this.#gains(), this.#pulls()];
    const z2 = this.state.z2.slice();
    const row = new Float64Array(2 * rank);
    const factor = new HermitianFactor(rank);
    for (let shot = 0; shot + 1 < firstTrace.length; shot++) {
      const own = z2.subarray(2 * rank * shot, 2 * rank * (shot + 1));
      const [gram, slope] = [new Float64Array(rank * (rank + 1)), new Float64Array(2 * rank)];
      this.volumes.data.forEach((columns, index) => {
        for (let trace = firstTrace[shot]; trace < firstTrace[shot + 1]; trace++) {
          for (let at = 0; at < row.length; at++)
            row[at] = columns[2 * ((at >> 1) * receivers.x.length + receiverOf[trace]) + (at & 1)];
          addNormalRow(gram, slope, row, gains[index][2 * trace], pulls[index][2 * trace], pulls[index][2 * trace + 1]);
        }
      });
      const diagonal = Array.from({ length: rank }, (_, at) => at * (at + 3));
      const ridge = MIXTURE_WEIGHT * this.state.weight || 1e-3 * summarise(diagonal.map((at) => gram[at])).mean || 1;
      for (const at of diagonal) gram[at] += ridge;
      addScaled(own, -1, factor.factor((triangle) => triangle.set(gram), ridge).solve(addScaled(slope, ridge, own)));
    }
    this.state = { ...this.state, z2 };
    this.#load();
  }

  /** The misfit's Hessian in Z1, with the wavelets held, times a direction. It overwrites the volume engine's fields. */
  async volumeCurvature(direction: Vector, gains: readonly Vector[] = this.#gains()): Promise<Vector> {
    const size = maxAbs(direction) || 1;
    for (const amplitudes of this.volumes.amplitudes) addScaled(amplitudes.fill(0), 1 / size, direction);
    await this.volumes.resolve();
    const changes = gains.map((gain, index) =>
      multiply(
        this.predictor.mixer.addTo(new Float64Array(gain.length), this.state.z2, this.volumes.data[index]),
        gain,
      ),
    );
    return scale(await this.#pullBack(changes), size);
  }

  /** Conjugate gradients on the quadratic that bounds the 1-norm from above, preconditioned by its weights. */
  async #fitVolumes(): Promise<void> {
    this.misfit();
    const { z1, weight } = this.state;
    const sizes = magnitudes(z1);
    const least = SMALLEST_ENTRY * maxAbs(sizes);
    const stiffness = this.#distances ?? z1.map((_, at) => 1 / Math.max(least, sizes[at >> 1]));
    const gains = this.#gains();
    const slope = addScaled(await this.#pullBack(this.#pulls()), weight, multiply(z1.slice(), stiffness));
    const step = await conjugateGradient(
      async (direction) =>
        addScaled(await this.volumeCurvature(direction, gains), weight, multiply(direction.slice(), stiffness)),
      scale(slope, -1),
      {
        iterations: CG_STEPS,
        tolerance: 0,
        precondition: (residual) => residual.map((value, at) => value / stiffness[at]),
      },
    );
    const moved = { ...this.state, z1: addScaled(step, 1, z1) };
    this.state = this.#distances || weight === 0 ? moved : balanced(moved);
    this.#load();
    await this.volumes.resolve();
  }

  /** From gradients in the extended data to that in Z1. */
  async #pullBack(byTrace: readonly Vector[]): Promise<Vector> {
    byTrace.forEach((traces, index) => this.predictor.mixer.gather(traces, this.state.z2, this.volumes.weights[index]));
    await this.volumes.backpropagate();
    return this.volumes.amplitudes.reduce(
      (total, amplitudes) => addScaled(total, 1, amplitudes),
      new Float64Array(this.state.z1.length),
    );
  }

  /** For each frequency, the mean misfit's gradient in the extended data; and its curvature, twice for each trace. */
  #pulls(): Vector[] {
    return this.misfits.map((misfit, index) => {
      const pull = new Float64Array(this.predictor.data[index].length);
      misfit.gradient(pull);
      return scale(pull, 1 / this.misfits.length);
    });
  }

  #gains(): Vector[] {
    const shotOf = shotOfTraces(this.#open.engine.setup.acquisition);
    return this.misfits.map((misfit) => {
      const strengths = Array.from(misfit.target.firstTrace.subarray(1), (_, shot) =>
        Math.hypot(...misfit.sourceOf(shot)),
      );
      return new Float64Array(2 * shotOf.length).map(
        (_, at) => (misfit.weights[at >> 1] * strengths[shotOf[at >> 1]]) ** 2 / this.misfits.length,
      );
    });
  }

  #meanFit(data: readonly Vector[]): number {
    return summarise(this.misfits.map((misfit, index) => misfit.fit(data[index]))).mean;
  }

  #load(): void {
    for (const amplitudes of this.volumes.amplitudes) amplitudes.set(this.state.z1);
    this.predictor.mixtures = this.volumes.data.map(() => this.state.z2);
  }
}

/** Adds one trace to the normal equations: gain conj(row) row' to the lower triangle, and conj(row) times its pull. */
function addNormalRow(gram: Vector, slope: Vector, row: Vector, gain: number, pullRe: number, pullIm: number): void {
  for (let i = 0, at = 0; gain > 0 && i < row.length; i += 2) {
    slope[i] += row[i] * pullRe + row[i + 1] * pullIm;
    slope[i + 1] += row[i] * pullIm - row[i + 1] * pullRe;
    const [re, im] = [gain * row[i], gain * row[i + 1]];
    for (let j = 0; j <= i; j += 2, at += 2) {
      gram[at] += re * row[j] + im * row[j + 1];
      gram[at + 1] += re * row[j + 1] - im * row[j];
    }
  }
}

/** The product is unchanged if Z1 grows as Z2 shrinks. This is the ratio that costs least, which alternation finds slowly. */
function balanced({ z1, z2, weight }: ExtensionState): ExtensionState {
  const factor = Math.cbrt((MIXTURE_WEIGHT * dot(z2, z2)) / (summarise(magnitudes(z1)).mean * (z1.length / 2))) || 1;
  return { z1: scale(z1.slice(), factor), z2: scale(z2.slice(), 1 / factor), weight };
}
