// node sized-run.ts METHOD TIMES: one of the sized jobs, in a process of its own for the sake of its peak memory.
import { machinePace } from '../../solver/runtime/pace.ts';
import { solveOnThreads } from '../support/in-process.ts';
import { SIZED_JOBS } from './sized-jobs.ts';

const [id, times] = process.argv.slice(2);
const { inputs = {}, params } = await SIZED_JOBS[id](Number(times));
const pace = machinePace();
const began = performance.now();
const { cost } = await solveOnThreads(id, inputs, params);
console.log(
  JSON.stringify({
    seconds: (performance.now() - began) / 1000,
    estimated_s: cost.seconds * pace,
    peak_mb: process.resourceUsage().maxRSS / 1000,
  }),
);
