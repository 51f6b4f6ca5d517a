import type { Service } from '../../contract/parallel.ts';
import type { Plane } from '../plane.ts';
import { observe, type Exposure } from './observation.ts';
import { chooseAmount, restore, type Algorithm, type Choice } from './restore.ts';

export interface RestoredTile {
  readonly image: Float32Array;
  /** The data less the blurred result. */
  readonly residual: Float32Array;
}

class DeblurWorker {
  choose(frame: Plane, exposure: Exposure, algorithm: Algorithm, seed: number): Choice {
    return chooseAmount(observe(frame, exposure), algorithm, seed);
  }

  restore(frame: Plane, exposure: Exposure, algorithm: Algorithm, amount: number, iterations?: number): RestoredTile {
    const seen = observe(frame, exposure);
    const unit = exposure.noise.deviation;
    const { background = 0 } = exposure;
    const whole = restore(seen, algorithm, amount, iterations);
    const [sharp, blurred] = [whole, seen.blur.apply(whole)].map((values) => seen.blur.extract(values));
    const [image, residual] = [0, 1].map(() => new Float32Array(sharp.length));
    for (let at = 0; at < sharp.length; at++) {
      image[at] = background + unit * sharp[at];
      residual[at] =
        frame.values[at] < (exposure.saturation ?? Infinity) ? frame.values[at] - background - unit * blurred[at] : NaN;
    }
    return { image, residual };
  }
}

export const deblurService: Service<DeblurWorker> = { name: 'deblur', create: () => new DeblurWorker() };
