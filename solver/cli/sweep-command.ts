import { dirname, resolve } from 'node:path';
import { InputError } from '../contract/errors.ts';
import { counted, formatDuration, formatNumber } from '../contract/wording.ts';
import { readJson } from '../formats/text/json.ts';
import { SWEEP_FILE, sweepIntoFolder, sweepTable, type Variations } from '../project/sweep.ts';
import { withFiles } from '../runtime/file-source.ts';
import { Interruption } from './interruption.ts';
import { ProgressBar } from './progress-bar.ts';

const SHOWN_METRICS = 4;

function aligned(rows: readonly (readonly (string | number)[])[]): string {
  const texts = rows.map((row) => row.map((cell) => (typeof cell === 'number' ? formatNumber(cell) : cell)));
  const widths = texts[0].map((_, column) => Math.max(...texts.map((row) => row[column].length)));
  return texts
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

export async function sweepCommand(
  jobPath: string,
  flags: { vary: Variations; out: string; threads?: number; resume?: boolean },
): Promise<void> {
  const job = await withFiles((files) => readJson(files.open(jobPath)));
  const [bar, interruption] = [new ProgressBar(process.stderr), new Interruption()];
  try {
    const runs = await sweepIntoFolder(job, flags.vary, {
      ...flags,
      folder: dirname(jobPath),
      signal: interruption.signal,
      onProgress: (progress) => bar.update(progress),
      onChecked(count, seconds) {
        interruption.watch();
        bar.say(`${counted(count, 'run')}: about ${formatDuration(seconds)}.`);
      },
      onRun({ name, result, failure }) {
        bar.say(`${name}: ${failure ?? result?.stopReason}`);
        for (const warning of result?.warnings ?? []) bar.say(`Warning: ${warning}`);
      },
    });
    const shown = 1 + Object.keys(flags.vary).length + SHOWN_METRICS;
    bar.say(`\n${aligned(sweepTable(runs).map((row) => row.slice(0, -1).slice(0, shown)))}\n`);
    console.log(resolve(flags.out, SWEEP_FILE));
    const failed = runs.filter(({ failure }) => failure);
    if (failed.length > 0)
      throw new InputError(
        `${failed.length} of the ${runs.length} runs gave no result.`,
        `The notes in ${SWEEP_FILE} say why.`,
      );
  } finally {
    bar.clear();
    interruption.release();
  }
}
