// The data's negative log-likelihood under the weak wave equation, with the wavefields integrated out.
import { magnitudes } from '../../numerics/complex.ts';
import { Matrix } from '../../numerics/dense/matrix.ts';
import { normalVector, type Random } from '../../numerics/random.ts';
import { addScaled, scale, type Vector } from '../../numerics/vectors.ts';
import type { Misfit } from '../inversion/misfit.ts';
import { PenaltyObjective, weakenStage } from '../inversion/penalty.ts';
import type { Inversion, OpenStage } from '../inversion/stage.ts';
import { trendWithOffset } from '../inversion/weights.ts';
import { sharedCoupling, type SourceCoupling, type Unknowns } from '../wave/information.ts';

/** The modelling itself is no better than this share of the data. */
const LEAST_NOISE = 0.01;

/**
 * Weights that give the noise's real and imaginary parts a variance of one. A given noise is the same on every trace.
 * Otherwise it is the residual's size, as that varies with offset, and so includes what the model cannot explain.
 */
export function noiseWeights(
  { survey }: Inversion,
  { weights, residual, target }: Misfit,
  noiseShare: number | undefined,
): Vector {
  const sizes = magnitudes(target.observed);
  if (noiseShare !== undefined) {
    const noise =
      noiseShare *
      Math.sqrt(survey.byOffset.reduce((sum, trace) => sum + sizes[trace] ** 2, 0) / survey.byOffset.length);
    return weights.map((weight) => weight && Math.SQRT2 / noise);
  }
  const used = survey.byOffset.filter((trace) => weights[trace] > 0);
  const [left, whole] = [magnitudes(residual), sizes.map((size, trace) => size * weights[trace])].map((values) =>
    trendWithOffset(survey.offsets, values, used),
  );
  return weights.map(
    (weight, trace) => weight && (Math.SQRT2 * weight) / Math.max(left[trace], LEAST_NOISE * whole[trace]),
  );
}

export class Likelihood {
  readonly #inversion: Inversion;
  readonly #plain: readonly Misfit[];
  readonly #objective: PenaltyObjective;
  readonly #eigenvalues: readonly number[];

  private constructor(
    inversion: Inversion,
    plain: readonly Misfit[],
    objective: PenaltyObjective,
    eigenvalues: number[],
  ) {
    [this.#inversion, this.#plain, this.#objective, this.#eigenvalues] = [inversion, plain, objective, eigenvalues];
  }

  /** The eigenvalues are those of the model that the stage last evaluated. */
  static async open(inversion: Inversion, open: OpenStage, weights: readonly Vector[]): Promise<Likelihood> {
    const { misfits } = open.objective;
    const { weak, eigenvalues } = await weakenStage(inversion, open, weights);
    return new Likelihood(inversion, misfits, new PenaltyObjective(weak, misfits, inversion), eigenvalues);
  }

  /** Real numbers that are fitted. */
  get dataCount(): number {
    return this.#objective.weak.whitenedObserved.reduce((sum, data) => sum + data.filter(Boolean).length, 0);
  }

  /** What the latest value leaves out of the whole negative log-likelihood, up to a constant. */
  get logDeterminant(): number {
    return this.#objective.weak.logDeterminant;
  }

  /** In largest eigenvalues. */
  setPenaltyWeight(weight: number): void {
    this.#objective.weak.penalties.forEach((lambda, index) => (lambda[0] = weight * this.#eigenvalues[index]));
    this.#objective.invalidate();
  }

  /**
   * From now on the covariance stays that of this model. Otherwise noise pulls the peak towards models that make the
   * covariance large, and which thus excuse it.
   */
  async holdCovariance(velocity: Vector): Promise<void> {
    await this.value(velocity);
    this.#objective.weak.isHeld = true;
  }

  async value(velocity: Vector): Promise<number> {
    return this.#plain.length * (await this.#objective.value(velocity));
  }

  async gradient(out: Vector): Promise<Vector> {
    await this.#objective.gradient(out);
    return scale(out, this.#plain.length);
  }

  /** From now on, the data have new noise added: of their covariance at the model last evaluated. */
  async perturb(random: Random): Promise<void> {
    const { weak } = this.#objective;
    for (const white of weak.weights) white.set(normalVector(white.length, random));
    await weak.colour();
    this.#plain.forEach(({ target }, index) =>
      weak.observed[index].set(addScaled(weak.weights[index], 1, target.observed)),
    );
    this.#objective.invalidate();
  }

  /** Takes that noise away again. */
  restore(): void {
    this.#plain.forEach(({ target }, index) => this.#objective.weak.observed[index].set(target.observed));
    this.#objective.invalidate();
  }

  /** The lower triangle of the Gauss-Newton Hessian at the model last evaluated, with unknown wavelets integrated out. */
  async hessian(unknowns: Unknowns): Promise<Matrix> {
    const objective = this.#objective;
    const size = unknowns.axes.z.count * unknowns.axes.x.count;
    const hessian = new Matrix(size, size);
    // With the covariance held, the fields are not reconstructed.
    if (!objective.weak.isHeld) objective.shareResiduals();
    const sources = this.#plain.map((_, index) => objective.sourcesAt(index));
    const couplings = await objective.weak.addInformation(hessian, unknowns, sources);
    const lost = couplings.flatMap((own, index) => this.#absorbed(own, index));
    const panel = new Matrix(size, lost.length, hessian.heap);
    const { values, stride } = panel;
    lost.forEach((column, at) => column.forEach((value, row) => (values[row * stride + at] = value)));
    return hessian.addProduct(panel, panel, -1, true);
  }

  /** Vectors h, each of which takes h h' from the Hessian. */
  #absorbed(couplings: readonly SourceCoupling[], frequency: number): Vector[] {
    const { sourceEstimate } = this.#inversion;
    const groups =
      sourceEstimate === 'none' ? [] : sourceEstimate === 'survey' ? [sharedCoupling(couplings)] : couplings;
    const [re, im] = this.#plain[frequency].target.wavelet;
    return groups.flatMap(({ gradients: [real, imaginary], energy }) => {
      if (energy === 0) return [];
      if (sourceEstimate !== 'strength') return [real, imaginary].map((part) => scale(part, energy ** -0.5));
      return [scale(addScaled(scale(real, re), im, imaginary), (energy * (re * re + im * im)) ** -0.5)];
    });
  }
}
