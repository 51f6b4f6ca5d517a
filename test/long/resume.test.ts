import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { runIntoFolder } from '../../solver/project/run-folder.ts';
import { fathom, loadNpy, runJob, scratchFolder, writeJob } from '../support/cli.ts';
import { lensSurvey } from '../support/surveys.ts';

const [folder, remove] = scratchFolder();
afterAll(remove);
let survey;
beforeAll(() => (survey = lensSurvey(folder)));

const STAGES = [{ frequenciesHz: [4, 5] }, { frequenciesHz: [6] }, { frequenciesHz: [7, 9] }];
const bytesOf = (name, file) => readFileSync(join(folder, name, file)).toString('base64');

/** Cancels after every `steps` steps, while the next is under way, and resumes until the job is done. */
async function runInterrupted(name, job, steps) {
  for (let interruptions = 0; ; interruptions++) {
    const cancellation = new AbortController();
    let done = 0;
    const onProgress = () =>
      ++done === steps && setTimeout(() => cancellation.abort(new Error('cancelled')), interruptions % 4);
    try {
      return {
        interruptions,
        ...(await runIntoFolder(job, {
          folder,
          out: join(folder, name),
          threads: 2,
          resume: true,
          signal: cancellation.signal,
          onProgress,
        })),
      };
    } catch (error) {
      if (error.message !== 'cancelled') throw error;
    }
  }
}

it.each([
  ['lbfgs', { misfit: 'huber', iterations: 9 }],
  ['gauss-newton', { optimiser: 'gauss-newton', iterations: 3 }],
])('ends an inversion by %s that is cancelled again and again on the same bits', async (name, params) => {
  const job = { ...survey.job, params: { stages: STAGES, ...params } };
  const whole = await runJob(folder, name, job, '--threads', 2);
  const pieces = await runInterrupted(`${name}-pieces`, job, 2);
  expect(pieces.interruptions).toBeGreaterThan(3);
  expect(pieces.history).toEqual(whole.history);
  for (const file of ['velocity.npy', 'sources.csv', 'phase-misfit-start.npy'])
    expect(bytesOf(`${name}-pieces`, file)).toBe(bytesOf(name, file));
});

it('resumes forward modelling too', async () => {
  const job = {
    method: 'forward',
    inputs: { velocity: { path: 'lens-true.npy', spacingM: 20 } },
    params: { durationS: 0.8, peakFrequencyHz: 6 },
  };
  await runJob(folder, 'forward', job, '--threads', 2);
  expect((await runInterrupted('forward-pieces', job, 3)).interruptions).toBeGreaterThan(1);
  expect(bytesOf('forward-pieces', 'shots.sgy')).toBe(bytesOf('forward', 'shots.sgy'));
});

it('resumes after the process is killed, but not with another job', async () => {
  // Long enough to outlast the first checkpoint on a much faster machine.
  const job = {
    ...survey.job,
    params: {
      stages: Array.from({ length: 60 }, (_, stage) => ({ frequenciesHz: [6 + stage / 20], iterations: 3 })),
      pointsPerWavelength: 16,
    },
  };
  const [path, out] = [writeJob(folder, 'long', job), join(folder, 'killed')];
  const running = fathom('run', path, '--out', out);
  await vi.waitUntil(() => existsSync(join(out, 'checkpoint.bin')), { timeout: 120_000, interval: 20 });
  running.child.kill('SIGKILL');
  await running;
  expect(existsSync(join(out, 'result.json'))).toBe(false);

  const other = await fathom('run', writeJob(folder, 'other', { ...job, seed: 2 }), '--out', out, '--resume');
  expect([other.code, other.stderr]).toEqual([2, expect.stringMatching(/another job/)]);
  expect((await fathom('run', path, '--out', out, '--resume')).stderr).toMatch(/Resuming from the checkpoint/);
  expect((await fathom('run', path, '--out', out, '--resume')).stderr).toMatch(/already complete/);
  await runJob(folder, 'undisturbed', job);
  expect(loadNpy(join(out, 'velocity.npy'))).toEqual(loadNpy(join(folder, 'undisturbed', 'velocity.npy')));
});
