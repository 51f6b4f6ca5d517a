// Convolution by a PSF, on a periodic domain that holds the frame and, unless that is periodic itself, all that shines into it.
import { Fourier2d, powerOf, quickSize, type Spectrum } from '../numerics/fourier-2d.ts';
import type { Vector } from '../numerics/vectors.ts';
import { crop, type Plane, type Shape } from './plane.ts';

export const BOUNDARIES = ['unknown', 'periodic'] as const;
export type Boundary = (typeof BOUNDARIES)[number];

/** Between the opposite margins, so that a prior does not tie them together. */
const GAP = 2;

export class Domain implements Shape {
  readonly rows: number;
  readonly columns: number;
  readonly size: number;
  readonly frame: Shape;
  /** The frame's place. */
  readonly top: number;
  readonly left: number;
  readonly fourier: Fourier2d;
  #laplacian: Vector | undefined;

  constructor(frame: Shape, psf: Shape, boundary: Boundary) {
    const isPeriodic = boundary === 'periodic';
    this.frame = { rows: frame.rows, columns: frame.columns };
    [this.rows, this.columns] = (['rows', 'columns'] as const).map((side) =>
      isPeriodic ? frame[side] : quickSize(frame[side] + psf[side] - 1 + GAP),
    );
    [this.top, this.left] = isPeriodic ? [0, 0] : [psf.rows >> 1, psf.columns >> 1];
    this.size = this.rows * this.columns;
    this.fourier = new Fourier2d(this.rows, this.columns);
  }

  /** For each bin, the eigenvalue of the differences' adjoint times themselves. */
  get laplacian(): Vector {
    return (this.#laplacian ??= this.fourier.byFrequency(
      (down, across) => 4 - 2 * Math.cos(down) - 2 * Math.cos(across),
    ));
  }

  embed(values: Vector, outside: number): Vector {
    const whole = new Float64Array(this.size).fill(outside);
    const { rows, columns } = this.frame;
    for (let row = 0; row < rows; row++)
      whole.set(values.subarray(row * columns, (row + 1) * columns), (this.top + row) * this.columns + this.left);
    return whole;
  }

  extract(values: Vector): Vector {
    return crop({ columns: this.columns, values }, [this.left, this.top, this.frame.columns, this.frame.rows]).values;
  }

  /** For each pixel of a PSF, its place when its centre is at the origin. */
  placesOf({ rows, columns }: Shape): Int32Array {
    const wrapped = (offset: number, count: number): number => ((offset % count) + count) % count;
    return new Int32Array(rows * columns).map(
      (_, at) =>
        wrapped(Math.floor(at / columns) - (rows >> 1), this.rows) * this.columns +
        wrapped((at % columns) - (columns >> 1), this.columns),
    );
  }

  transferOf(psf: Plane): Spectrum {
    const whole = new Float64Array(this.size);
    this.placesOf(psf).forEach((place, at) => (whole[place] += psf.values[at]));
    return this.fourier.forward(whole);
  }

  /** Or, with `isAdjoint`, correlates. `out` may be `x`. */
  convolve(x: Vector, transfer: Spectrum, isAdjoint: boolean = false, out?: Vector): Vector {
    return this.fourier.filtered(x, transfer, isAdjoint, out);
  }
}

export class Blur extends Domain {
  readonly transfer: Spectrum;
  /** Its squared size. */
  readonly power: Vector;

  constructor(frame: Shape, psf: Plane, boundary: Boundary) {
    super(frame, psf, boundary);
    this.transfer = this.transferOf(psf);
    this.power = powerOf(this.transfer);
  }

  apply(x: Vector, out?: Vector): Vector {
    return this.convolve(x, this.transfer, false, out);
  }

  adjoint(y: Vector, out?: Vector): Vector {
    return this.convolve(y, this.transfer, true, out);
  }
}
