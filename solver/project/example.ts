import { join } from 'node:path';
import type { Dataset } from '../contract/datasets.ts';
import { JOB_FORMAT_VERSION, type InputReference } from '../contract/job.ts';
import type { Method } from '../methods/method.ts';
import { defaultThreads } from '../runtime/job-runner.ts';
import { WorkerPool } from '../runtime/worker-pool.ts';
import { makeWritableFolder, writeJson } from './files.ts';
import { writeDataset } from './run-folder.ts';

/** What a job has to say of a dataset beside its file. */
function referenceTo(path: string, dataset: Dataset): InputReference {
  if (dataset.kind !== 'grid') return path;
  const { z, x } = dataset;
  const spacing = z.step === x.step ? { spacingM: x.step } : { spacingZM: z.step, spacingXM: x.step };
  return {
    path,
    ...spacing,
    ...(x.origin !== 0 && { originXM: x.origin }),
    ...(z.origin !== 0 && { originZM: z.origin }),
  };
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
