import { InputError } from '../../contract/errors.ts';
import { suggest } from '../../contract/schema.ts';

export interface StoredAxis {
  readonly origin?: number;
  readonly step?: number;
}

/** Numbers as a file holds them, the last axis fastest, before they are given a meaning. */
export interface StoredArray {
  readonly shape: readonly number[];
  readonly values: Float64Array;
  /** How the format usually lays out a section. */
  readonly axisOrder: 'zx' | 'xz';
  /** For each axis, in metres or seconds, where the file says. */
  readonly axes?: readonly StoredAxis[];
  readonly unit?: string;
  /** The last axis holds the two parts. */
  readonly isComplex?: boolean;
  /** Where it had to be found from the values. */
  readonly byteOrder?: 'little' | 'big';
  /** Of a picture: the most that its integers can hold, and how many the file has. */
  readonly largest?: number;
  readonly pages?: number;
  readonly variable?: string;
  /** The other arrays in the file. */
  readonly variables?: readonly string[];
}

/** Reverses the axes of an array, which turns column-major into row-major. */
export function reverseAxes(values: Float64Array, shape: readonly number[]): Float64Array {
  const out = new Float64Array(values.length);
  const strides = shape.map((_, axis) => shape.slice(0, axis).reduce((product, length) => product * length, 1));
  let from = 0;
  const copy = (axis: number, to: number): void => {
    if (axis >= shape.length - 1)
      for (let i = 0; i < (shape[axis] ?? 1); i++) out[to + i * (strides[axis] ?? 1)] = values[from++];
    else for (let i = 0; i < shape[axis]; i++) copy(axis + 1, to + i * strides[axis]);
  };
  if (values.length > 0) copy(0, 0);
  return out;
}

export interface Variable {
  readonly name: string;
  readonly shape: readonly number[];
}

export interface VariableChoice {
  readonly variable?: string;
  /** Axes longer than one in the array that is looked for. */
  readonly rank: number | readonly number[];
  /** What it is usually called, if not a model. */
  readonly likely?: RegExp;
}

/** What velocity, or squared slowness, is usually called. */
const MODEL_NAMES = /(^|\/)(m|v|vp|vel|velocity|model)$/i;

/** The named array, or the only likely one. */
export function chooseVariable<Found extends Variable>(
  file: string,
  found: readonly Found[],
  { variable, rank, likely: usual = MODEL_NAMES }: VariableChoice,
): Found {
  const names = found.map(({ name }) => name);
  if (variable !== undefined) {
    const named = found.find(({ name }) => name === variable.replace(/^\//, ''));
    if (!named) throw new InputError(`${file} has no numeric array "${variable}".`, suggest(variable, names));
    return named;
  }
  const fitting = found.filter(({ shape }) => [rank].flat().includes(shape.filter((length) => length > 1).length));
  const likely = fitting.length > 1 ? fitting.filter(({ name }) => usual.test(name)) : fitting;
  if (likely.length === 1) return likely[0];
  if (found.length === 0)
    throw new InputError(`${file} holds no real numeric array.`, 'Save the values as a plain matrix.');
  const listed = found.map(({ name, shape }) => `${name} (${shape.join(' x ')})`).join(', ');
  throw new InputError(
    `${file} holds ${fitting.length} arrays of ${[rank].flat().join(' or ')} dimensions.`,
    `Name one as "variable": ${listed}.`,
  );
}
