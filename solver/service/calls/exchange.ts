// Calls that bring whole jobs into a project, and take them out: examples and bundles.
import { basename, extname, join } from 'node:path';
import { InputError } from '../../contract/errors.ts';
import type { Job } from '../../contract/job.ts';
import type { Draft } from '../../contract/project.ts';
import type { SolverApi } from '../../contract/protocol.ts';
import { spell } from '../../contract/wording.ts';
import { findMethod } from '../../methods/catalogue.ts';
import { INPUTS_FOLDER } from '../../project/bundle/manifest.ts';
import { removeFolder, writeJson } from '../../project/files.ts';
import { JOB_FILE, jobOf, readJob } from '../../project/locate.ts';
import type { Project } from '../../project/project.ts';
import { readResult } from '../../project/run-folder.ts';
import { resolveInputs } from '../../runtime/inputs.ts';
import { onOwnThread } from '../task-thread.ts';
import type { Tasks } from '../tasks/entry.ts';
import type { Workbench } from '../workbench.ts';
import { addDataset } from './data.ts';
import { createProject, freeProjectName } from './projects.ts';
import { newRunRecord, startRun } from './runs.ts';

/** Imports the job's inputs, whose paths count from `folder`. */
async function draftOf(project: Project, tasks: Tasks, job: Job, folder: string): Promise<Draft> {
  const method = findMethod(job.method);
  const inputs: Draft['inputs'] = {};
  for (const { name, ...request } of resolveInputs(method, job.inputs, folder))
    inputs[name] = {
      dataset: await addDataset(project, tasks, request, method.inputs[name].title ?? spell(name), false),
    };
  return { method: job.method, params: job.params, seed: job.seed, inputs };
}

function addBundle(workbench: Workbench, project: Project, tasks: Tasks, path: string): Promise<string> {
  return project.withStaging(async (staging) => {
    const { name, withInputs } = await tasks.extractBundle(path, staging);
    const job = await readJob(staging);
    const { outputs } = await readResult(staging);
    let draft: Draft = { method: job.method, params: job.params, seed: job.seed, inputs: {} };
    if (withInputs) {
      draft = await draftOf(project, tasks, job, staging);
      await removeFolder(join(staging, INPUTS_FOLDER));
      await writeJson(join(staging, JOB_FILE), await jobOf(project, draft, workbench.logsOf(project)));
    }
    return project.update(async (manifest) => {
      const id = await project.adopt(manifest, 'r', staging);
      manifest.runs.push({ ...newRunRecord(manifest, id, name, draft), status: 'done', outputs });
      return id;
    });
  });
}

/** A new project that is left behind only if `fill` succeeds. */
async function inNewProject(
  workbench: Workbench,
  name: string,
  fill: (project: Project, tasks: Tasks) => Promise<string>,
): Promise<{ project: string; run: string }> {
  const project = await createProject(workbench, await freeProjectName(workbench, name));
  try {
    return { project: project.folder, run: await onOwnThread((tasks) => fill(project, tasks)) };
  } catch (error) {
    await workbench.release(project);
    await removeFolder(project.folder);
    throw error;
  }
}

export function exchangeCalls(workbench: Workbench): Pick<SolverApi, 'createExample' | 'exportBundle' | 'openBundle'> {
  return {
    createExample: ({ method }) =>
      inNewProject(workbench, `${findMethod(method).title} example`, (project, tasks) =>
        project.withStaging(async (staging) => {
          const job = await tasks.generateExample(method, staging);
          return startRun(workbench, project, await draftOf(project, tasks, job, staging));
        }),
      ),
    async exportBundle({ project: projectPath, run, path, withInputs }) {
      const project = await workbench.project(projectPath);
      const { name, status } = project.run(run);
      if (status !== 'done') throw new InputError(`"${name}" has no result yet.`, 'Let it finish first.');
      const folder = project.folderOf(run);
      const source = { job: await readJob(folder), folder };
      await onOwnThread((tasks) => tasks.writeBundle({ folder, name, withInputs, source }, path));
    },
    async openBundle({ project: projectPath, path }) {
      const add = (project: Project, tasks: Tasks): Promise<string> => addBundle(workbench, project, tasks, path);
      if (projectPath === undefined) return inNewProject(workbench, basename(path, extname(path)), add);
      const project = await workbench.project(projectPath);
      return { project: project.folder, run: await onOwnThread((tasks) => add(project, tasks)) };
    },
  };
}
