// Calls that set up, start, stop and look into runs.
import { join } from 'node:path';
import { InputError } from '../../contract/errors.ts';
import { jobSchema } from '../../contract/job.ts';
import type { Draft, Manifest, RunRecord } from '../../contract/project.ts';
import type { SolverApi, SolverEvents } from '../../contract/protocol.ts';
import { parse } from '../../contract/schema.ts';
import type { Problem } from '../../contract/views.ts';
import { freeName } from '../../contract/wording.ts';
import { findMethod } from '../../methods/catalogue.ts';
import { FIGURES_FILE } from '../../project/figures-file.ts';
import { copyAtomically, writeJson } from '../../project/files.ts';
import { JOB_FILE, anyRunFolder, jobOf } from '../../project/locate.ts';
import type { Project } from '../../project/project.ts';
import { REPORT_FILE, readResult } from '../../project/run-folder.ts';
import { resolveInputs } from '../../runtime/inputs.ts';
import { schemaProblems } from '../problems.ts';
import type { Lane } from '../task-thread.ts';
import { runState, type Workbench } from '../workbench.ts';

type RunCall =
  `${'start' | 'stop' | 'resume' | 'read'}Run` | 'startRuns' | 'assessDraft' | 'draftBranch' | 'readFigures';

function draftProblems({ method: id, inputs, params, seed }: Draft): Problem[] {
  const method = findMethod(id);
  const lacking = Object.entries(method.inputs).filter(([name, { optional }]) => !optional && !(name in inputs));
  return [
    ...lacking.map(([name]) => ({ path: ['inputs', name], message: 'Choose a dataset.' })),
    ...schemaProblems(method.params, params, ['params']),
    ...schemaProblems(jobSchema.shape.seed, seed, ['seed']),
  ];
}

export function newRunRecord({ runs }: Manifest, id: string, name: string, draft: Draft): RunRecord {
  return {
    id,
    draft: { ...draft, name: undefined },
    status: 'queued',
    outputs: {},
    createdAt: new Date().toISOString(),
    name: freeName(name.slice(0, 190), (candidate) => runs.some((run) => run.name === candidate && !run.deleted)),
  };
}

export async function startRun(workbench: Workbench, project: Project, draft: Draft): Promise<string> {
  const method = findMethod(draft.method);
  const job = await jobOf(project, draft, workbench.logsOf(project));
  const { params, inputs } = parse(jobSchema, job, '');
  parse(method.params, params, 'params');
  resolveInputs(method, inputs, anyRunFolder(project));
  const run = await project.withStaging(async (staging) => {
    await writeJson(join(staging, JOB_FILE), job);
    return project.update(async (manifest) => {
      const id = await project.adopt(manifest, 'r', staging);
      manifest.runs.push(newRunRecord(manifest, id, draft.name?.trim() || (method.runName ?? method.title), draft));
      return id;
    });
  });
  await workbench.queue.add(project, run);
  return run;
}

export function runCalls(
  workbench: Workbench,
  window: SolverEvents,
  { trials, waves }: { readonly trials: Lane; readonly waves: Lane },
): Pick<SolverApi, RunCall | 'modelWavefield' | 'predictGather' | 'exportReport'> {
  const { queue, reader } = workbench;
  const folderOf = async (path: string, run: string): Promise<string> => {
    const project = await workbench.project(path);
    return project.folderOf(project.run(run).id);
  };
  let latestTicket: number;
  return {
    async assessDraft({ project: path, draft, ticket }) {
      latestTicket = ticket;
      trials.interrupt();
      const problems = draftProblems(draft);
      const unplanned = { problems, warnings: [], derived: {}, figures: [] };
      if (problems.length > 0) return unplanned;
      const project = await workbench.project(path);
      const job = await jobOf(project, draft, workbench.logsOf(project));
      if (ticket !== latestTicket) return unplanned;
      return trials.replace((tasks) => tasks.assess(job, draft.method, anyRunFolder(project)), {
        planned: (assessment) => window.draftPlanned(ticket, assessment),
      });
    },
    async startRun({ project, draft }) {
      const run = await startRun(workbench, await workbench.project(project), draft);
      trials.interrupt();
      return run;
    },
    async startRuns({ project: path, drafts }) {
      const [project, runs] = [await workbench.project(path), new Array<string>()];
      for (const { method, params } of drafts) parse(findMethod(method).params, params, 'params');
      for (const draft of drafts) runs.push(await startRun(workbench, project, draft));
      trials.interrupt();
      return runs;
    },
    stopRun: async ({ project, run }) => queue.halt('stopped', await workbench.project(project), run),
    resumeRun: async ({ project, run }) => queue.add(await workbench.project(project), run),
    async readRun({ project: path, run }) {
      const project = await workbench.project(path);
      const result = project.run(run).status === 'done' ? await readResult(project.folderOf(run)) : undefined;
      const live = queue.live(project, run) ?? { log: await workbench.logsOf(project)(run), progress: undefined };
      return runState(project, run, live, result);
    },
    readFigures: ({ project, run }) =>
      reader.run(async (tasks) => tasks.readFigures(join(await folderOf(project, run), FIGURES_FILE))),
    async draftBranch({ project: path, run, iteration }) {
      const project = await workbench.project(path);
      const { draft, name } = project.run(run);
      const { iterates } = findMethod(draft.method);
      const snapshot = (await workbench.logsOf(project)(run)).snapshots.find((kept) => kept.iteration === iteration);
      if (!iterates || !snapshot)
        throw new InputError(`Iteration ${iteration} of this run was not kept.`, 'Choose another.');
      const params = Object.entries({ ...draft.params, ...snapshot.params }).filter(([, value]) => value !== null);
      return {
        ...draft,
        name: `${name.slice(0, 170)} from iteration ${iteration}`,
        inputs: { ...draft.inputs, [iterates.from]: { run, iteration } },
        params: Object.fromEntries(params),
      };
    },
    modelWavefield: ({ project, run, shot, hz }) =>
      waves.replace(async (tasks) => tasks.modelWavefield(await folderOf(project, run), shot, hz)),
    predictGather: ({ project, run, shot }) =>
      waves.replace(async (tasks) => tasks.predictGather(await folderOf(project, run), shot)),
    exportReport: async ({ project, run, path }) =>
      copyAtomically(join(await folderOf(project, run), REPORT_FILE), path),
  };
}
