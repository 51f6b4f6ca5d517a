import { join } from 'node:path';
import { SHARED, loadNpy, runJob, saveNpy, scratchFolder } from './cli.ts';
import { plainJob } from './plain-job.ts';

export const INVERSIONS = ['wri', 'lrwi', 'extended-fwi', 'tv-fwi'];

/** The survey from its start scaled as 1500 + s (v - 1500). Returns the metrics and the timings. */
export async function runMarmousi(method, s, params) {
  const survey = join(SHARED, 'data/surveys/marmousi');
  const [folder, remove] = scratchFolder();
  const { values, shape } = loadNpy(join(survey, 'start.npy'));
  const job = plainJob(survey);
  saveNpy(
    join(folder, 'start.npy'),
    values.map((velocity) => 1500 + s * (velocity - 1500)),
    shape,
  );
  const inputs = { ...job.inputs, start: { ...job.inputs.start, path: 'start.npy' }, truth: join(survey, 'true.npy') };
  const { metrics, timings } = await runJob(
    folder,
    'run',
    { method, inputs, params: { ...job.params, ...params } },
    '--threads',
    2,
  ).finally(remove);
  return { ...metrics, ...timings };
}
