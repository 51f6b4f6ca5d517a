// Ratios beside the peers, measured in turns within one run, since a machine's speed drifts.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { median } from '../../solver/numerics/statistics.ts';
import { relativeError } from '../../solver/numerics/vectors.ts';
import { SHARED, loadNpy, runJob, scratchFolder } from '../support/cli.ts';
import { plainJob } from '../support/plain-job.ts';
import { benchHelmholtz } from './helmholtz.ts';

const ROUNDS = 3;
const rounded = (value) => +value.toPrecision(3);
const lastJson = (command, args) =>
  JSON.parse(execFileSync(command, args.map(String), { encoding: 'utf8' }).trim().split('\n').at(-1));

export function benchMumps(...size) {
  const rounds = Array.from({ length: ROUNDS }, () => ({
    fathom: benchHelmholtz(...size),
    mumps: lastJson('bash', [join(SHARED, 'peers/mumps'), 'single', ...size]),
  }));
  const ratios = rounds.map(
    ({ fathom, mumps }) => (mumps.factor_s + mumps.solve_s) / (fathom.factor_s + fathom.solve_s),
  );
  return { times_faster: rounded(median(ratios)), ...rounds[ratios.indexOf(median(ratios))] };
}

export async function benchMarmousi() {
  const survey = join(SHARED, 'data/surveys/marmousi');
  const [folder, remove] = scratchFolder();
  const timed = async (threads, name = 'run') => {
    const began = performance.now();
    const { timings } = await runJob(folder, name, plainJob(survey), '--threads', threads);
    return { wall_s: rounded((performance.now() - began) / 1000), peak_mb: timings.peakMemoryMb };
  };
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    const [one, two] = [await timed(1), await timed(2)];
    // Two unrelated one-thread runs at once show what a second core is worth on this machine.
    const [rival] = await Promise.all([timed(1, 'left'), timed(1, 'right')]);
    rounds.push({ one, two, rival });
  }
  const error = relativeError(
    loadNpy(join(folder, 'run', 'velocity.npy')).values,
    loadNpy(join(survey, 'true.npy')).values,
  );
  remove();
  const scipy = lastJson('/usr/bin/python3', [join(SHARED, 'peers/scipy_fwi.py'), survey]);
  const [one, two, rival] = ['one', 'two', 'rival'].map((threads) =>
    median(rounds.map((round) => round[threads].wall_s)),
  );
  return {
    error: rounded(error),
    times_faster: rounded(scipy.wall_s / two),
    two_threads_gain: rounded(one / two),
    machine_gain: rounded((2 * one) / rival),
    rounds,
    scipy,
  };
}
