/** Evenly spaced samples: `origin + index * step`. */
export interface Axis {
  readonly label: string;
  readonly unit: string;
  readonly count: number;
  readonly origin: number;
  readonly step: number;
}

/** A section in metres: `x` is horizontal, `z` is depth and positive down. Values are stored `[z, x]`. */
export interface GridAxes {
  readonly z: Axis;
  readonly x: Axis;
}

export interface Grid extends GridAxes {
  readonly kind: 'grid';
  readonly unit: string;
  readonly values: Float64Array;
}

/** Complex fields on a section: `[frequency, shot, z, x]`, each value (re, im). */
export interface Wavefields extends GridAxes {
  readonly kind: 'wavefields';
  readonly frequenciesHz: readonly number[];
  readonly shots: readonly number[];
  readonly values: Float32Array;
}

/** A picture, in pixels. NaN marks one that is missing. */
export interface Image extends GridAxes {
  readonly kind: 'image';
  /** Grey, or red, green and blue: each `[z, x]`. */
  readonly planes: readonly Float32Array[];
  readonly alpha?: Float32Array;
  /** The level at which the sensor was full, if it ever was. */
  readonly saturation?: number;
  /** The most that its file could hold, if that had integers. */
  readonly white?: number;
}

/** Samples of a grid: `[sample, z, x]`. */
export interface Ensemble extends GridAxes {
  readonly kind: 'ensemble';
  readonly unit: string;
  readonly values: Float32Array;
}

export interface Positions {
  readonly x: Float64Array;
  readonly z: Float64Array;
}

/** Who fired and who listened. Traces are numbered shot by shot. */
export interface Acquisition {
  /** One for each shot. */
  readonly sources: Positions;
  /** Each distinct position once. */
  readonly receivers: Positions;
  /** Shot `s` has the traces from `firstTrace[s]` up to `firstTrace[s + 1]`. */
  readonly firstTrace: Int32Array;
  readonly receiverOf: Int32Array;
}

/** Time-domain traces, read one at a time so that a survey need not fit in memory. */
export interface ShotGathers {
  readonly kind: 'gathers';
  readonly acquisition: Acquisition;
  readonly samples: number;
  readonly intervalS: number;
  /** The time of a trace's first sample, counted from the shot. */
  startTimeS(trace: number): number;
  readTrace(trace: number, out: Float64Array): void;
}

/** One complex number per trace and frequency, with the convention d(f) = integral of d(t) exp(-2 pi i f t) dt. */
export interface FrequencyData {
  readonly kind: 'frequency-data';
  readonly acquisition: Acquisition;
  readonly frequenciesHz: readonly number[];
  /** For each frequency, (re, im) by trace. */
  readonly values: readonly Float64Array[];
}

export interface Column {
  readonly name: string;
  readonly values: ArrayLike<number>;
}

export interface Table {
  readonly kind: 'table';
  readonly columns: readonly Column[];
}

/** A signal in time. */
export interface Series {
  readonly kind: 'series';
  readonly time: Axis;
  readonly values: Float64Array;
}

export interface MatrixData {
  readonly kind: 'matrix';
  readonly rows: number;
  readonly columns: number;
  /** Row by row. */
  readonly values: Float64Array;
  /** Where each row begins among the values, and each value's column. */
  readonly sparse?: { readonly starts: Int32Array; readonly places: Int32Array };
  /** Of a tensor, whose last two axes run through the columns. */
  readonly lastAxis?: number;
}

export type Dataset = MatrixData | Grid | Image | Ensemble | Wavefields | ShotGathers | FrequencyData | Table | Series;

export function axisEnd(axis: Axis): number {
  return axis.origin + (axis.count - 1) * axis.step;
}

/** The outer edges of its first and last cells. */
export function axisEdges(axis: Axis): [number, number] {
  return [axis.origin - axis.step / 2, axisEnd(axis) + axis.step / 2];
}

export function axisValues(axis: Axis): Float64Array {
  return new Float64Array(axis.count).map((_, index) => axis.origin + index * axis.step);
}

export function sectionAxes(
  shape: readonly number[],
  steps: readonly number[],
  origins: readonly number[] = [0, 0],
): GridAxes {
  const axis = (label: string, at: number): Axis => ({
    label,
    unit: 'm',
    count: shape[at],
    origin: origins[at],
    step: steps[at],
  });
  return { z: axis('Depth', 0), x: axis('x', 1) };
}

export function gridOn({ z, x }: GridAxes, values: Float64Array, unit: string): Grid {
  return { kind: 'grid', z, x, unit, values };
}

export function tableOf(columns: Readonly<Record<string, ArrayLike<number>>>): Table {
  return { kind: 'table', columns: Object.entries(columns).map(([name, values]) => ({ name, values })) };
}
