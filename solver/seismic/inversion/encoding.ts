// Simultaneous sources: a few random mixtures of the shots stand in for them all.
//
// Mixtures can only be fitted where every receiver recorded every shot with the same weight. So the data are split off: at
// an anchor model all shots are predicted, and each is given complete data, which are its prediction less its misfit's
// gradient. Where a trace is missing that is the prediction itself. The mixtures are fitted to the same mixtures of those.
// Over the random signs, the value and the gradient at the anchor average to the true ones.
import { shotCount } from '../../contract/acquisition.ts';
import type { Workers } from '../../contract/parallel.ts';
import { normalVector, seededRandom } from '../../numerics/random.ts';
import { addScaled, maxAbs, norm, scale, type Vector } from '../../numerics/vectors.ts';
import { WaveEngine, type Predictor } from '../wave/wave-engine.ts';
import { mixedWaveService } from '../wave/wave-service.ts';
import { ExtendedPredictor, Mixer, everyReceiver } from './extended-predictor.ts';
import { Misfit } from './misfit.ts';
import { FwiObjective, squaredSlowness } from './objective.ts';
import type { SourceExtension } from './source-extension.ts';
import type { OpenStage } from './stage.ts';

/** For each frequency. */
export interface EncodingState {
  /** (re, im) by mixture and shot, at most one in size; and what they were divided by. */
  readonly amplitudes: readonly Vector[];
  readonly levels: readonly number[];
  readonly goals: readonly Vector[];
}

function gradientOf(misfit: Misfit): Vector {
  const pull = new Float64Array(misfit.residual.length);
  misfit.gradient(pull);
  return pull;
}

/** For each shot, the one weight that gives the misfit's own value with its own gradient. */
function stiffnessByShot(misfit: Misfit): Vector {
  const { firstTrace } = misfit.target;
  const pull = gradientOf(misfit);
  return new Float64Array(firstTrace.length - 1).map((_, shot) => {
    const [slope, residual] = [pull, misfit.residual].map((all) =>
      norm(all.subarray(2 * firstTrace[shot], 2 * firstTrace[shot + 1])),
    );
    return slope / residual || 0;
  });
}

export class Encoding {
  state: EncodingState | undefined;
  readonly objective: FwiObjective;
  readonly engine: WaveEngine;
  readonly #predictor: Predictor;
  readonly #extension: SourceExtension | undefined;
  readonly #mixer: Mixer;

  private constructor(open: OpenStage, engine: WaveEngine, extension: SourceExtension | undefined) {
    this.engine = engine;
    this.#extension = extension;
    this.#mixer = new Mixer(open.engine.setup.acquisition);
    this.#predictor = extension ? new ExtendedPredictor(engine, extension.volumes) : engine;
    const { firstTrace } = engine.setup.acquisition;
    const misfits = engine.data.map((data) => {
      const target = {
        observed: new Float64Array(data.length),
        weights: new Float64Array(data.length / 2),
        firstTrace,
        wavelet: [1, 0] as const,
        varying: true,
      };
      return new Misfit(target, { misfit: 'l2', sourceEstimate: 'none', huberThreshold: 1 }, data);
    });
    this.objective = new FwiObjective(this.#predictor, open.reference, misfits, open.objective.penalty);
  }

  static async open(
    workers: Workers,
    open: OpenStage,
    mixtures: number,
    extension: SourceExtension | undefined,
    state: EncodingState | undefined,
  ): Promise<Encoding> {
    const { setup } = open.engine;
    const acquisition = everyReceiver(setup.acquisition, mixtures);
    const engine = await WaveEngine.open(workers, {
      ...setup,
      acquisition,
      emitters: setup.acquisition.sources,
      service: mixedWaveService,
    });
    const encoding = new Encoding(open, engine, extension);
    if (state) encoding.#load(state);
    return encoding;
  }

  /** Draws new signs. `misfits` are those of all the shots, fitted at `velocity`. */
  async anchor(misfits: readonly Misfit[], velocity: Vector, seed: number): Promise<void> {
    const mixtures = shotCount(this.engine.setup.acquisition);
    const shots = misfits[0].target.firstTrace.length - 1;
    const signs = normalVector(shots * mixtures, seededRandom(seed)).map(
      (value) => Math.sign(value) / Math.sqrt(mixtures),
    );
    const stiffnesses = misfits.map(stiffnessByShot);
    const levels = stiffnesses.map((stiffness) => maxAbs(stiffness) || 1);
    const amplitudes = stiffnesses.map((stiffness, index) =>
      new Float64Array(2 * signs.length).map((_, at) =>
        at & 1 ? 0 : (signs[at >> 1] * stiffness[(at >> 1) % shots]) / levels[index],
      ),
    );
    const goals = this.engine.data.map(({ length }) => new Float64Array(length));
    this.#load({ amplitudes, levels, goals });
    squaredSlowness(velocity, this.#predictor.model);
    await this.#predictor.predict();

    misfits.forEach((misfit, index) => {
      const unmixing = new Float64Array(2 * signs.length).map((_, at) => {
        const [shot, mixture] = [Math.floor(at / 2 / mixtures), (at >> 1) % mixtures];
        return at & 1 || stiffnesses[index][shot] === 0 ? 0 : signs[mixture * shots + shot] / stiffnesses[index][shot];
      });
      addScaled(
        scale(this.#mixer.gather(gradientOf(misfit), unmixing, goals[index]), -1 / levels[index]),
        1,
        this.#predictor.data[index],
      );
    });
    this.#load({ amplitudes, levels, goals });
    this.objective.adopt(velocity);
  }

  #load(state: EncodingState): void {
    this.state = state;
    this.objective.invalidate();
    this.objective.misfits.forEach(({ target }, index) => {
      this.engine.amplitudes[index].set(state.amplitudes[index]);
      target.observed.set(state.goals[index]);
      target.weights.fill(state.levels[index]);
    });
    if (this.#extension && this.#predictor instanceof ExtendedPredictor)
      this.#predictor.mixtures = state.amplitudes.map((amplitudes) =>
        mixRows(amplitudes, this.#extension?.state.z2 ?? amplitudes, shotCount(this.engine.setup.acquisition)),
      );
  }
}

/** The real parts of `amplitudes`, which has `mixtures` rows, times the matrix with a row for each shot. */
function mixRows(amplitudes: Vector, byShot: Vector, mixtures: number): Vector {
  const shots = amplitudes.length / 2 / mixtures;
  const width = byShot.length / shots;
  const mixed = new Float64Array(mixtures * width);
  for (let at = 0; at < mixtures * shots; at++) {
    const [mixture, shot] = [Math.floor(at / shots), at % shots];
    addScaled(
      mixed.subarray(mixture * width, (mixture + 1) * width),
      amplitudes[2 * at],
      byShot.subarray(shot * width, (shot + 1) * width),
    );
  }
  return mixed;
}
