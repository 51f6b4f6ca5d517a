// What a method declares. Job validation, help, forms, the reference manual and the results all follow from it.
import type * as z from 'zod';
import type { Dataset, Grid } from '../contract/datasets.ts';
import type { InputDeclaration, OutputDeclaration, ViewDeclarations } from '../contract/declarations.ts';
import type { Workers } from '../contract/parallel.ts';
import type { Cost, CurveFigure, Figure, HistoryRow } from '../contract/results.ts';
import type { InputDatasets } from '../formats/import.ts';

export type { InputDeclaration, OutputDeclaration };

export type InputDeclarations = Readonly<Record<string, InputDeclaration>>;

export type InputsOf<Declared extends InputDeclarations> = {
  readonly [Name in keyof Declared]:
    InputDatasets[Declared[Name]['kind']] | (Declared[Name] extends { optional: true } ? undefined : never);
};

export interface Context {
  readonly workers: Workers;
  readonly seed: number;
  readonly warn: (message: string) => void;
}

/** The result so far. */
export interface Snapshot {
  /** Valid until the next step. */
  readonly grid: Grid;
  /** The changes of parameters with which a new run carries on from here. Null removes one. */
  readonly params: Readonly<Record<string, unknown>>;
}

export interface Step {
  /** Of the whole run's time. */
  readonly fraction: number;
  readonly label: string;
  readonly rows?: readonly HistoryRow[];
  readonly snapshot?: Snapshot;
}

export interface Outcome {
  readonly stopReason: string;
  readonly outputs: Readonly<Record<string, Dataset | undefined>>;
  /** The values of the parameters that were derived. */
  readonly settings: Readonly<Record<string, unknown>>;
  readonly metrics: Readonly<Record<string, number>>;
  readonly figures: readonly Figure[];
}

export interface Run<State> {
  /** Undefined once there is nothing left to do. */
  step(): Promise<Step | undefined>;
  /** JSON values and Float64Arrays that later steps leave alone. It is that of the last whole step, even after a step has failed. */
  save(): State;
  finish(history: readonly HistoryRow[]): Promise<Outcome>;
}

export interface Plan<State> {
  readonly cost: Cost;
  /** What to change if the cost is too much. */
  readonly toShrink: string;
  /** The derived parameters that are known before the run. */
  readonly settings?: Outcome['settings'];
  /** A small part of the run, to warn of what no check of the inputs shows. */
  trial?(): Promise<Pick<Outcome, 'settings' | 'figures'>>;
  start(saved: State | undefined): Run<State>;
}

export interface Example {
  readonly inputs: Readonly<Record<string, Dataset>>;
  readonly params: Readonly<Record<string, unknown>>;
}

export interface Method<
  Declared extends InputDeclarations = InputDeclarations,
  Params extends z.ZodObject = z.ZodObject,
  State = unknown,
> extends ViewDeclarations {
  readonly id: string;
  readonly title: string;
  /** What a run is called unless the user names it; otherwise the title. */
  readonly runName?: string;
  /** One line. */
  readonly purpose: string;
  readonly references: readonly string[];
  readonly inputs: Declared;
  readonly params: Params;
  readonly outputs: Readonly<Record<string, OutputDeclaration>>;
  /** The curves to watch while it runs. */
  convergence?(history: readonly HistoryRow[]): CurveFigure[];
  example(context: Context): Example | Promise<Example>;
  /** Checks the inputs against each other, derives the defaults and estimates the cost, without heavy work. */
  plan(inputs: InputsOf<Declared>, params: z.output<Params>, context: Context): Plan<State>;
}

/** Checks a declaration with its own types, and hands it on with the general ones. */
export function defineMethod<const Declared extends InputDeclarations, Params extends z.ZodObject, State>(
  method: Method<Declared, Params, State>,
): Method {
  return method;
}

/** The plan of a method that works in one piece, and has nothing to resume from. */
export function instantPlan(
  bytes: number,
  toShrink: string,
  compute: () => Outcome | Promise<Outcome>,
  seconds: number = 1,
): Plan<null> {
  const run: Run<null> = {
    step: () => Promise.resolve(undefined),
    save: () => null,
    finish: () => Promise.resolve(compute()),
  };
  return { cost: { seconds, bytes }, toShrink, start: () => run };
}

const MOST_PREVIEW_SECONDS = 3;

/** Likewise, and if it is quick, the app shows its result while the run is set up. */
export function previewedPlan(cost: Cost, toShrink: string, compute: () => Outcome | Promise<Outcome>): Plan<null> {
  const plan = instantPlan(cost.bytes, toShrink, compute, cost.seconds);
  return cost.seconds > MOST_PREVIEW_SECONDS ? plan : { ...plan, trial: () => Promise.resolve(compute()) };
}
