// What the solver sends for the window to show.
import type {
  Acquisition,
  Ensemble,
  FrequencyData,
  Grid,
  Image,
  MatrixData,
  Series,
  ShotGathers,
  Table,
  Wavefields,
} from './datasets.ts';
import type { HeaderField, InputKind } from './import-options.ts';
import type { Cost, CurveFigure, Figure, Progress, RunResult } from './results.ts';

/** A dataset, without the parts that are fetched one at a time. */
export type Viewable =
  | Grid
  | Image
  | Ensemble
  | FrequencyData
  | Table
  | (Pick<MatrixData, 'kind' | 'rows' | 'columns'> & { readonly entries: number; readonly picture: Grid })
  | Series
  | Omit<ShotGathers, 'readTrace' | 'startTimeS'>
  | Omit<Wavefields, 'values'>;

/** One complex field, as (re, im) by node. */
export type Wavefield = Pick<Wavefields, 'z' | 'x' | 'values'>;

export interface GatherFit {
  readonly observed: Grid;
  readonly predicted: Grid;
  /** Both are filtered to below this. */
  readonly highestHz: number;
}

/** A fault, with the field that it belongs beside if that is known. */
export interface Problem {
  readonly path?: readonly (string | number)[];
  readonly message: string;
  readonly advice?: string;
}

export interface ImportRequest {
  readonly kind: InputKind;
  readonly paths: readonly string[];
  readonly options: Readonly<Record<string, unknown>>;
}

export interface HeaderSample {
  readonly name: HeaderField;
  /** Its place in the standard. */
  readonly byte: number;
  /** In the first trace, before any scalar. */
  readonly stored: number;
  readonly first: number;
  readonly last: number;
}

/** As much as could be read, also of a file that cannot be imported as it stands. */
export interface ImportPreview {
  readonly problems: readonly Problem[];
  readonly warnings: readonly string[];
  readonly bytes: number;
  readonly facts: readonly (readonly [label: string, value: string])[];
  /** The options that were found from the file. */
  readonly derived: Readonly<Record<string, unknown>>;
  /** A model, or the middle shot. */
  readonly picture?: Grid;
  readonly image?: Image;
  readonly series?: Series;
  readonly acquisition?: Acquisition;
  readonly textHeader?: string;
  readonly headers?: readonly HeaderSample[];
  /** The first rows of a text file. */
  readonly head?: { readonly names?: readonly string[]; readonly rows: readonly (readonly number[])[] };
}

/** What is known of a job before it runs. */
export interface Assessment {
  readonly problems: readonly Problem[];
  readonly warnings: readonly string[];
  readonly cost?: Cost;
  /** The parameters that were derived. */
  readonly derived: Readonly<Record<string, unknown>>;
  readonly figures: readonly Figure[];
}

/** How far a run has come. */
export interface RunState {
  readonly progress?: Progress;
  readonly warnings: readonly string[];
  readonly curves: readonly CurveFigure[];
  /** The iterations of which a snapshot is kept. */
  readonly snapshots: readonly { readonly iteration: number; readonly label: string }[];
  readonly result?: Omit<RunResult, 'history'>;
}

export interface FolderListing {
  readonly path: string;
  readonly parent?: string;
  readonly isProject: boolean;
  readonly entries: readonly {
    readonly name: string;
    readonly path: string;
    readonly kind: 'file' | 'folder' | 'project';
    readonly bytes: number;
  }[];
}
