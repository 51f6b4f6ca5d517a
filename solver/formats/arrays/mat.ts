// MATLAB's level 5 files, as saved with -v6 or -v7. Version 7.3 is HDF5.
import { Unzlib } from 'fflate';
import type { MatrixData } from '../../contract/datasets.ts';
import { InputError } from '../../contract/errors.ts';
import { nodeCount } from '../../numerics/sparse/pattern.ts';
import { damaged, inflate, latin1, readWhole, viewOf, type ByteSource } from '../bytes.ts';
import { decodeSamples, type SampleType } from '../samples.ts';
import { sparseMatrix } from './sparse-matrix.ts';
import { chooseVariable, reverseAxes, type StoredArray, type Variable, type VariableChoice } from './stored-array.ts';

const HEADER_BYTES = 128;
const [MATRIX, COMPRESSED] = [14, 15];
const STRUCT_CLASS = 2;
const SPARSE_CLASS = 5;
const FIRST_NUMERIC_CLASS = 6;
const LAST_NUMERIC_CLASS = 15;
const COMPLEX_FLAG = 0x800;
const DEEPEST_STRUCT = 16;
const TYPES: Readonly<Record<number, SampleType | undefined>> = {
  1: 'int8',
  2: 'uint8',
  3: 'int16',
  4: 'uint16',
  5: 'int32',
  6: 'uint32',
  7: 'float32',
  9: 'float64',
  12: 'int64',
  13: 'uint64',
};

interface Element {
  readonly type: number;
  readonly bytes: Uint8Array;
}

interface MatVariable extends Variable {
  readonly data: Element;
}

export function looksLikeMat(source: ByteSource): boolean {
  const head = latin1(source.read(0, HEADER_BYTES));
  return head.startsWith('MATLAB') && /^(IM|MI)$/.test(head.slice(126));
}

class MatReader {
  readonly variables: MatVariable[] = [];
  /** With the entries' rows, where each column begins among them, and their values. */
  readonly sparse: (Variable & { readonly parts: readonly Element[] })[] = [];
  readonly #name: string;
  readonly #little: boolean;

  constructor(name: string, bytes: Uint8Array) {
    this.#name = name;
    this.#little = latin1(bytes.subarray(126, HEADER_BYTES)) === 'IM';
    for (const element of this.#elements(bytes.subarray(HEADER_BYTES))) {
      for (const inner of element.type === COMPRESSED
        ? this.#elements(inflate(name, element.bytes, Unzlib))
        : [element])
        this.#collect(inner, '', 0);
    }
  }

  /** MATLAB stores doubles in the smallest type that holds them. */
  numbers(element: Element | undefined): Float64Array {
    const type = element && TYPES[element.type];
    if (!type) throw damaged(this.#name, 'an array lacks one of its parts');
    return decodeSamples(element.bytes, type, this.#little);
  }

  #elements(bytes: Uint8Array): Element[] {
    const view = viewOf(bytes);
    const elements: Element[] = [];
    for (let at = 0; at + 8 <= bytes.length;) {
      const tag = view.getUint32(at, this.#little);
      // An element of up to four bytes shares a word with its tag.
      const [type, length, start] =
        tag >>> 16 ? [tag & 0xffff, tag >>> 16, at + 4] : [tag, view.getUint32(at + 4, this.#little), at + 8];
      if (start + length > bytes.length) throw damaged(this.#name, 'it ends in the middle of a variable');
      elements.push({ type, bytes: bytes.subarray(start, start + length) });
      at = type === COMPRESSED ? start + length : at + Math.ceil((start + length - at) / 8) * 8;
    }
    return elements;
  }

  /** Fields of a struct are listed as "name.field". */
  #collect({ type, bytes }: Element, path: string, depth: number): void {
    const parts = type === MATRIX ? this.#elements(bytes) : [];
    if (parts.length < 4) return;
    const [flags] = this.numbers(parts[0]);
    const kind = flags & 255;
    const name = path || latin1(parts[2].bytes);
    if (kind >= FIRST_NUMERIC_CLASS && kind <= LAST_NUMERIC_CLASS && !(flags & COMPLEX_FLAG)) {
      this.variables.push({ name, shape: [...this.numbers(parts[1])], data: parts[3] });
    } else if (kind === SPARSE_CLASS && !(flags & COMPLEX_FLAG)) {
      this.sparse.push({ name, shape: [...this.numbers(parts[1])], parts: parts.slice(3) });
    } else if (kind === STRUCT_CLASS && depth < DEEPEST_STRUCT && nodeCount([...this.numbers(parts[1])]) === 1) {
      const [width] = this.numbers(parts[3]);
      parts.slice(5).forEach((part, index) => {
        const [fieldName] = latin1(parts[4].bytes.subarray(index * width, (index + 1) * width)).split('\0');
        this.#collect(part, `${name}.${fieldName}`, depth + 1);
      });
    }
  }
}

function openMat(source: ByteSource): MatReader {
  if (!looksLikeMat(source))
    throw new InputError(
      `${source.name} is not a MAT file of version 5 or later.`,
      'Save it again with the -v7 option.',
    );
  return new MatReader(source.name, readWhole(source));
}

/** Undefined if the chosen variable is a full one. */
export function readSparseMat(source: ByteSource, choice: VariableChoice): MatrixData | undefined {
  const reader = openMat(source);
  const chosen = chooseVariable(source.name, [...reader.variables, ...reader.sparse], choice);
  if (!('parts' in chosen)) return undefined;
  const [rows, starts, values] = [0, 1, 2].map((part) => reader.numbers(chosen.parts[part]));
  return sparseMatrix(source.name, chosen.shape[0], chosen.shape[1], (add) => {
    for (let column = 0, at = 0; column + 1 < starts.length; column++)
      for (; at < starts[column + 1]; at++) add(rows[at], column, values[at]);
  });
}

export function readMat(source: ByteSource, choice: VariableChoice): StoredArray {
  const reader = openMat(source);
  const { name, shape, data } = chooseVariable(source.name, reader.variables, choice);
  const values = reader.numbers(data);
  if (values.length !== nodeCount(shape) || shape.some((length) => length < 0))
    throw damaged(source.name, `"${name}" does not fill its shape`);
  return {
    shape,
    values: reverseAxes(values, shape.toReversed()),
    axisOrder: 'zx',
    variable: name,
    variables: reader.variables.map((found) => found.name),
  };
}
