import { join } from 'node:path';
import type { Dataset } from '../contract/datasets.ts';
import { JOB_FORMAT_VERSION, type InputReference } from '../contract/job.ts';
import type { Method } from '../methods/method.ts';
import { defaultThreads } from '../runtime/job-runner.ts';
import { WorkerPool } from '../runtime/worker-pool.ts';
import { makeWritableFolder, writeJson } from './files.ts';
import { writeDataset } from './run-folder.ts';
import { axesOptions } from './stored-input.ts';

function referenceTo(path: string, dataset: Dataset): InputReference {
  return dataset.kind === 'grid' ? { path, ...axesOptions(dataset) } : path;
}

/** Generates a method's example, and returns the path of its job. */
export async function writeExample(method: Method, folder: string): Promise<string> {
  await makeWritableFolder(folder);
  const workers = new WorkerPool(defaultThreads());
  try {
    const example = await method.example({ workers, seed: 1, warn: () => undefined });
    const inputs: Record<string, InputReference> = {};
    for (const [name, dataset] of Object.entries(example.inputs))
      inputs[name] = referenceTo((await writeDataset(folder, name, dataset)).file, dataset);
    const path = join(folder, 'job.json');
    await writeJson(path, { formatVersion: JOB_FORMAT_VERSION, method: method.id, inputs, params: example.params });
    return path;
  } finally {
    await workers.close();
  }
}
