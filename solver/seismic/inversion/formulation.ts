// What a stage minimises. The plain one is its FwiObjective; the others relax it, encode it or constrain it.
import type { Objective } from '../../numerics/optimise/descent.ts';
import type { Vector } from '../../numerics/vectors.ts';

/** JSON values and vectors, which are replaced rather than changed, so that a saved one stays as it is. */
export type FormulationState = Readonly<Record<string, unknown>>;

export interface Formulation {
  /** Of the velocity, followed by the `extra` unknowns. */
  readonly objective: Objective;
  /** Unknowns on the model's grid beside the velocity, as they start. They share its bounds and its smoothing. */
  readonly extra?: Vector;
  /** The data's part of the latest value, and anything else for the history. */
  measures(): { readonly misfit: number } & Readonly<Record<string, number>>;
  /** Called before each iteration, counted from zero. Resolves to whether the objective has changed. */
  revise?(iteration: number, velocity: Vector): Promise<boolean>;
  save(): FormulationState;
}

/** The wave equation as a penalty: WRI, and with `lift` LRWI. */
export interface PenaltySettings {
  readonly kind: 'penalty';
  /** lambda, in largest eigenvalues of G G^H, at the first and at the last iteration of the relaxed stages. */
  readonly weights: readonly [first: number, last: number];
  /** The share of the multipliers that each update keeps. Undefined for none. */
  readonly multiplierMemory?: number;
  /** gamma / (lambda omega^4), likewise at the first and at the last iteration. */
  readonly lift?: readonly [first: number, last: number];
}

export interface ExtensionSettings {
  readonly kind: 'extension';
  /** Undefined gives every shot an extension of its own, and zero none. */
  readonly rank: number | undefined;
  /** Between these, the extension's weight holds the misfit with it over that without. */
  readonly ratios: readonly [low: number, high: number];
}

export type Relaxation = PenaltySettings | ExtensionSettings;

/** A budget for the total variation, by stage. Where it is undefined, `growth` derives one. */
export interface VariationSettings {
  readonly budgets: readonly (number | undefined)[];
  readonly growth: number;
}

/** A Gauss-Newton step is worth several of the others, between which an objective has to hold still. */
export function revisionPeriod(optimiser: string): number {
  return optimiser === 'gauss-newton' ? 1 : 4;
}
