import { expect } from 'vitest';
import { InputError } from '../../solver/contract/errors.ts';
import { memorySource, unzipped } from '../../solver/formats/bytes.ts';
import { importDataset } from '../../solver/formats/import.ts';

/** Imports files given as { name: contents }. The dataset comes with its `warnings`, as one text. */
export async function load(kind, files, options = {}) {
  const warnings = [];
  const open = (name) => {
    if (!(name in files)) throw new InputError(`${name} does not exist.`, '');
    return unzipped({ ...memorySource(name, Buffer.from(files[name])), sibling: open });
  };
  const names = /shots|soundings|amplitudes/.test(kind) ? Object.keys(files) : Object.keys(files).slice(0, 1);
  const dataset = await importDataset(kind, names.map(open), options, { warn: (message) => warnings.push(message) });
  return { ...dataset, warnings: warnings.join('\n') };
}

export async function expectRefusal(promise, message) {
  await expect(promise).rejects.toThrow(InputError);
  await expect(promise).rejects.toThrow(message);
}

export function traceOf(gathers, trace) {
  const values = new Float64Array(gathers.samples);
  gathers.readTrace(trace, values);
  return [...values];
}
