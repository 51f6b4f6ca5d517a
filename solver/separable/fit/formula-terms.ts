// Typed formulas as the terms of a fit.
import type { Formula } from '../../numerics/formula/formula.ts';
import { vectorOf, type Vector } from '../../numerics/vectors.ts';
import type { Terms } from './projection.ts';

/** A value for each row, from the parameters. */
type Column = (p: Vector) => Vector;

/** `columnOf` returns undefined for a derivative that is zero, which is then never worked out. */
function termsOf(
  count: number,
  rows: number,
  parameters: readonly string[],
  columnOf: (term: number, derivativeIn?: string) => Column | undefined,
): (p: Vector) => Terms {
  const all = (name?: string): (Column | undefined)[] =>
    Array.from({ length: count + 1 }, (_, at) => columnOf(at, name));
  const [plain, derivatives] = [all(), parameters.map(all)];
  return (p) => {
    const values = plain.map((column) => column?.(p) ?? new Float64Array(rows));
    const known = new Map<number, (Vector | undefined)[]>();
    return {
      columns: values.slice(0, count),
      offset: values[count],
      slopes(parameter) {
        const own = known.get(parameter) ?? derivatives[parameter].map((column) => column?.(p));
        known.set(parameter, own);
        return { columns: own.slice(0, count), offset: own[count] };
      },
    };
  };
}

export interface TypedModel {
  /** The formulas' variables are the parameters, then the predictors. */
  readonly parameters: readonly string[];
  readonly basis: readonly Formula[];
  readonly offset?: Formula;
}

/** At the predictors' values, with each row times its factor. */
export function basisTerms(
  { parameters, basis, offset }: TypedModel,
  predictors: readonly Vector[],
  factors?: Vector,
): (p: Vector) => Terms {
  const rows = predictors[0].length;
  const values = new Float64Array(parameters.length + predictors.length);
  return termsOf(basis.length, rows, parameters, (term, name) => {
    const formula = basis.at(term) ?? offset;
    if (!formula || (name && !formula.uses(name))) return undefined;
    const { at } = name ? formula.derivative(name) : formula;
    const column: Column = (p) => {
      values.set(p);
      return vectorOf(rows, (row) => {
        for (let index = 0; index < predictors.length; index++) values[p.length + index] = predictors[index][row];
        return at(values) * (factors?.[row] ?? 1);
      });
    };
    if (parameters.some((own) => formula.uses(own))) return column;
    const constant = column(new Float64Array(parameters.length));
    return () => constant;
  });
}

/** The equations' variables are the parameters, then the amplitudes, in which they are linear. */
export function constraintTerms(
  equations: readonly Formula[],
  parameters: readonly string[],
  amplitudes: readonly string[],
): (p: Vector) => Terms {
  const values = new Float64Array(parameters.length + amplitudes.length);
  return termsOf(amplitudes.length, equations.length, parameters, (term, name) => {
    const own = equations.map((equation) => (amplitudes.at(term) ? equation.derivative(amplitudes[term]) : equation));
    const formulas = name ? own.map((formula) => formula.derivative(name)) : own;
    return (p) => {
      values.set(p);
      return Float64Array.from(formulas, ({ at }) => at(values));
    };
  });
}
