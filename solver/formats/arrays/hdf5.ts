// HDF5, and what is built on it: MAT 7.3, JLD and NetCDF 4.
import type { Dataset, Group } from 'h5wasm';
import { InputError } from '../../contract/errors.ts';
import { nodeCount } from '../../numerics/sparse/pattern.ts';
import { WHOLE_FILE_LIMIT, damaged, latin1, readWhole, type ByteSource } from '../bytes.ts';
import { chooseVariable, reverseAxes, type StoredArray, type Variable, type VariableChoice } from './stored-array.ts';

/** Links can form cycles. */
const DEEPEST_GROUP = 8;
const [INTEGER, FLOAT] = [0, 1];

/** The signature may follow a user block. */
export function looksLikeHdf5(source: ByteSource): boolean {
  return [0, 512, 1024, 2048].some((at) => latin1(source.read(at + 1, 7)) === 'HDF\r\n\x1a\n');
}

interface Hdf5Variable extends Variable {
  readonly dataset: Dataset;
}

function listArrays(group: Group, prefix: string, depth: number): Hdf5Variable[] {
  return group.keys().flatMap((key) => {
    const item = group.get(key);
    if (item && 'keys' in item)
      return depth < DEEPEST_GROUP && !key.startsWith('#') ? listArrays(item, `${prefix}${key}/`, depth + 1) : [];
    if (!item || !('shape' in item) || !item.shape || ![INTEGER, FLOAT].includes(item.metadata.type)) return [];
    return [{ name: prefix + key, shape: item.shape, dataset: item }];
  });
}

let opened = 0;

export async function readHdf5(source: ByteSource, choice: VariableChoice): Promise<StoredArray> {
  const { default: h5 } = await import('h5wasm');
  const module = await h5.ready;
  // Without this, the library prints its errors and carries on.
  module.activate_throwing_error_handler();
  const path = `/${opened++}.h5`;
  module.FS.writeFile(path, readWhole(source));
  let file: InstanceType<typeof h5.File> | undefined;
  try {
    file = new h5.File(path, 'r');
    const found = listArrays(file, '', 0);
    const { name, shape, dataset } = chooseVariable(source.name, found, choice);
    if (4 * nodeCount(shape) > WHOLE_FILE_LIMIT)
      throw new InputError(`"${name}" in ${source.name} is too large to read.`, 'Save one section of it.');
    const stored = dataset.value;
    const values = Float64Array.from(
      ArrayBuffer.isView(stored) ? (stored as ArrayLike<number | bigint>) : [stored],
      Number,
    );
    const unit = dataset.attrs.units?.value ?? dataset.attrs.unit?.value;
    const common = {
      axisOrder: 'zx',
      variable: name,
      variables: found.map((variable) => variable.name),
      unit: typeof unit === 'string' ? unit : undefined,
    } as const;
    // MATLAB shows its arrays with the axes the other way round.
    const matlab = latin1(source.read(0, 6)) === 'MATLAB';
    return matlab
      ? { ...common, shape: shape.toReversed(), values: reverseAxes(values, shape) }
      : { ...common, shape, values };
  } catch (error) {
    throw error instanceof InputError
      ? error
      : damaged(source.name, 'it cannot be read as HDF5, or uses a compression filter other than gzip or szip');
  } finally {
    file?.close();
    module.FS.unlink(path);
  }
}
