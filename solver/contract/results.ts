import type { Axis, Dataset, Grid, Positions } from './datasets.ts';
import type { Job } from './job.ts';
import type { Palette } from './palettes.ts';

export const RESULT_FORMAT_VERSION = 1;
export const RESULT_FILE = 'result.json';

/** One row of a run's history. */
export type HistoryRow = Readonly<Record<string, number>>;

/** A row whose `iteration` is zero records a starting point, and does not count. */
export function iterationsIn(history: readonly HistoryRow[]): number {
  return history.filter(({ iteration }) => iteration !== 0).length;
}

export interface Cost {
  readonly seconds: number;
  readonly bytes: number;
}

export interface Progress {
  readonly fraction: number;
  readonly label: string;
  readonly remainingS: number;
}

export interface ImageFigure {
  readonly kind: 'image';
  readonly title: string;
  readonly caption?: string;
  readonly grid: Grid;
  /** Red, green and blue, which take the palette's place. */
  readonly colours?: readonly Float32Array[];
  /** What the app shows beyond a wipe. */
  readonly other?: Pick<ImageFigure, 'title' | 'grid' | 'colours'>;
  readonly palette: Palette;
  /** Of the colour scale; otherwise that of the finite values. */
  readonly range?: readonly [number, number];
  /** What the app draws for a picked cell. Each curve's `y` runs cell by cell. */
  readonly probe?: Pick<CurveFigure, 'xLabel' | 'yLabel' | 'curves'>;
  readonly sources?: Positions;
  readonly receivers?: Positions;
}

export interface Curve {
  readonly name: string;
  readonly x: ArrayLike<number>;
  /** A NaN breaks the line. */
  readonly y: ArrayLike<number>;
  readonly dots?: boolean;
  /** Its place in the series of colours, if not its own. Curves of one name have one entry in the legend. */
  readonly colour?: number;
  /** A range about the curve, such as a credible interval. */
  readonly band?: { readonly low: ArrayLike<number>; readonly high: ArrayLike<number> };
}

export interface CurveFigure {
  readonly kind: 'curves';
  readonly title: string;
  readonly caption?: string;
  readonly xLabel: string;
  readonly yLabel: string;
  readonly logY?: boolean;
  /** Both axes have one scale, as on a map. */
  readonly isMap?: boolean;
  /** The first curve for other values of a setting, which a slider runs through. `start` is its own. */
  readonly family?: {
    readonly label: string;
    readonly texts: readonly string[];
    readonly ys: readonly ArrayLike<number>[];
    readonly start: number;
  };
  readonly curves: readonly Curve[];
}

export type Figure = ImageFigure | CurveFigure;

/** Where an output was written, and what its file cannot say of it. */
export interface OutputRecord {
  readonly file: string;
  readonly kind: Dataset['kind'];
  readonly unit?: string;
  readonly z?: Axis;
  readonly x?: Axis;
  /** Of an image. */
  readonly white?: number;
  /** Of wavefields: what their first two axes stand for. */
  readonly frequenciesHz?: readonly number[];
  readonly shots?: readonly number[];
}

/** The contents of result.json. */
export interface RunResult {
  readonly formatVersion: number;
  readonly fathomVersion: string;
  readonly status: 'done';
  readonly method: string;
  /** Why the run ended, in words. */
  readonly stopReason: string;
  readonly inputs: Readonly<Record<string, unknown>>;
  /** As it was run, with paths that count from the result's folder. Results of version 0.1.0 lack it. */
  readonly job?: Job;
  /** Every parameter as used, derived ones included. */
  readonly settings: Readonly<Record<string, unknown>>;
  readonly seed: number;
  readonly metrics: Readonly<Record<string, number>>;
  readonly warnings: readonly string[];
  readonly history: readonly HistoryRow[];
  readonly outputs: Readonly<Record<string, OutputRecord>>;
  readonly timings: {
    readonly totalS: number;
    readonly prepareS: number;
    readonly estimatedS: number;
    readonly threads: number;
    readonly peakMemoryMb: number;
  };
  /** Identifies the job and its inputs. */
  readonly fingerprint: string;
  /** Set in a bundle, whose `job` names the inputs as the bundle holds them. */
  readonly bundled?: boolean;
}
