import { dirname, resolve } from 'node:path';
import { formatDuration, formatNumber } from '../contract/wording.ts';
import { readJson } from '../formats/text/json.ts';
import { REPORT_FILE, runIntoFolder } from '../project/run-folder.ts';
import { withFiles } from '../runtime/file-source.ts';
import { Interruption } from './interruption.ts';
import { ProgressBar } from './progress-bar.ts';

const HEADLINE_METRICS = 4;

export async function runCommand(
  jobPath: string,
  flags: { out: string; threads?: number; resume?: boolean },
): Promise<void> {
  const job = await withFiles((files) => readJson(files.open(jobPath)));
  const bar = new ProgressBar(process.stderr);
  const interruption = new Interruption();
  // Warnings wait for the checks to pass, so that bad input gets one message.
  let started = false;
  try {
    const result = await runIntoFolder(job, {
      ...flags,
      folder: dirname(jobPath),
      signal: interruption.signal,
      onProgress: (progress) => bar.update(progress),
      onWarning: (message) => started && bar.say(`Warning: ${message}`),
      onStart({ method, plan: { cost }, threads, warnings }, resumed) {
        started = true;
        interruption.watch();
        for (const message of warnings) bar.say(`Warning: ${message}`);
        if (flags.resume)
          bar.say(
            resumed ? 'Resuming from the checkpoint.' : 'There is no checkpoint, so the run starts from the beginning.',
          );
        bar.say(
          `${method.title}: about ${formatDuration(cost.seconds)} and ${Math.ceil(cost.bytes / 1e6)} MB on ${threads} thread${threads > 1 ? 's' : ''}.`,
        );
      },
    });
    const metrics = Object.entries(result.metrics)
      .slice(0, HEADLINE_METRICS)
      .map(([name, value]) => `${name} ${formatNumber(value)}`);
    bar.say(
      started
        ? `${result.stopReason} It took ${formatDuration(result.timings.totalS)}: ${metrics.join(', ')}.`
        : 'This run is already complete.',
    );
    console.log(resolve(flags.out, REPORT_FILE));
  } finally {
    bar.clear();
    interruption.release();
  }
}
