// The types of the package's API. They stand alone, so that a script needs nothing else to check against them.

type Paths = string | readonly string[];

/** As in a job file. docs/reference.md has each method's inputs and parameters. */
export interface Job {
  readonly method: string;
  readonly inputs?: Readonly<Record<string, Paths | { readonly path: Paths; readonly [option: string]: unknown }>>;
  readonly params?: Readonly<Record<string, unknown>>;
  readonly seed?: number;
  readonly formatVersion?: number;
}

export interface JobOptions {
  /** The job's paths count from here. By default it is the current folder. */
  readonly folder?: string;
  /** By default, one for each core. */
  readonly threads?: number;
}

export interface RunOptions extends JobOptions {
  /** The folder for result.json, the outputs and report.html. */
  readonly out: string;
  /** Continues from that folder's checkpoint, and leaves a finished run as it is. */
  readonly resume?: boolean;
  /** The run saves a checkpoint, and fails with the signal's reason. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: {
    readonly fraction: number;
    readonly label: string;
    readonly remainingS: number;
  }) => void;
  readonly onWarning?: (message: string) => void;
}

export interface Estimate {
  readonly seconds: number;
  readonly bytes: number;
  /** The parameters, with those of the derived ones that are known before the run. */
  readonly settings: Readonly<Record<string, unknown>>;
  readonly warnings: readonly string[];
}

/** The main keys of result.json. */
export interface Result {
  readonly method: string;
  readonly stopReason: string;
  readonly settings: Readonly<Record<string, unknown>>;
  readonly metrics: Readonly<Record<string, number>>;
  readonly warnings: readonly string[];
  readonly history: readonly Readonly<Record<string, number>>[];
  /** Each file's name counts from the result's folder. */
  readonly outputs: Readonly<Record<string, { readonly file: string; readonly kind: string; readonly unit?: string }>>;
}

export interface SweptRun {
  /** Of its folder, within the sweep's. */
  readonly name: string;
  readonly settings: Readonly<Record<string, unknown>>;
  readonly result?: Result;
  readonly failure?: string;
}

export interface MethodSummary {
  readonly id: string;
  readonly title: string;
  readonly purpose: string;
  readonly references: readonly string[];
  readonly inputs: Readonly<
    Record<string, { readonly kind: string; readonly help: string; readonly optional?: boolean }>
  >;
  /** A JSON schema. */
  readonly params: object;
}

/** In row-major order. Complex values are (re, im) pairs. */
export interface NumberArray {
  readonly shape: readonly number[];
  readonly values: Float64Array;
}
