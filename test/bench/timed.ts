import { runJob } from '../support/cli.ts';

/** From the command's start to its end. */
export async function timed(folder, job) {
  const began = performance.now();
  const { timings, metrics } = await runJob(folder, 'run', job);
  return { seconds: (performance.now() - began) / 1000, megabytes: timings.peakMemoryMb, metrics };
}
