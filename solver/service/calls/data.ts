// Calls that import, read and export datasets.
import { basename, isAbsolute, join, resolve } from 'node:path';
import type { DataRef } from '../../contract/project.ts';
import type { SolverApi } from '../../contract/protocol.ts';
import type { ImportRequest } from '../../contract/views.ts';
import { freeName } from '../../contract/wording.ts';
import { locate, type Located } from '../../project/locate.ts';
import type { Project } from '../../project/project.ts';
import { relativePath } from '../../runtime/inputs.ts';
import { onOwnThread, type Lane } from '../task-thread.ts';
import type { Tasks } from '../tasks/entry.ts';
import type { Workbench } from '../workbench.ts';

type DataCall = 'proposeImports' | 'previewImport' | 'importData' | 'changeImport' | 'exportData';

export function addDataset(
  project: Project,
  tasks: Tasks,
  request: ImportRequest,
  name: string,
  link: boolean,
): Promise<string> {
  return project.withStaging(async (staging) => {
    const { paths, options, summary } = await tasks.importFiles(request, staging, link);
    return project.update(async (manifest) => {
      const id = await project.adopt(manifest, 'd', staging);
      const own = (path: string): string => relativePath(project.folder, join(project.folderOf(id), path));
      manifest.datasets.push({
        id,
        kind: request.kind,
        options,
        summary,
        createdAt: new Date().toISOString(),
        name: freeName(name, (candidate) =>
          manifest.datasets.some((other) => other.name === candidate && !other.deleted),
        ),
        paths: paths.map((path) => (isAbsolute(path) ? path : own(path))),
        source: { names: request.paths.map((path) => basename(path)), options: request.options },
      });
      return id;
    });
  });
}

export function dataCalls(
  workbench: Workbench,
  previews: Lane,
): Pick<SolverApi, DataCall | `read${'Data' | 'Gather' | 'Wavefield'}`> {
  const { reader } = workbench;
  const find = async (path: string, ref: DataRef): Promise<Located> => {
    const project = await workbench.project(path);
    return locate(project, ref, workbench.logsOf(project));
  };
  return {
    proposeImports: ({ paths }) => previews.replace((tasks) => tasks.proposeImports(paths)),
    previewImport: ({ project = '.', paths, ...request }) =>
      previews.replace((tasks) =>
        tasks.previewImport({ ...request, paths: paths.map((path) => resolve(project, path)) }),
      ),
    async importData({ project: path, name, link, ...request }) {
      const project = await workbench.project(path);
      // The preview has indexed the whole survey, and the import is about to do the same.
      if (request.kind === 'shots') previews.release();
      return onOwnThread((tasks) => addDataset(project, tasks, request, name, link));
    },
    async changeImport({ project: path, dataset, options: wanted }) {
      const project = await workbench.project(path);
      const { kind, paths } = project.dataset(dataset);
      const request = { kind, options: wanted, paths: paths.map((own) => resolve(project.folder, own)) };
      const { options, summary } = await onOwnThread((tasks) => tasks.importFiles(request, undefined, true));
      await project.update((manifest) => Object.assign(project.dataset(dataset, manifest), { options, summary }));
    },
    readData: ({ project, ref }) => reader.run(async (tasks) => tasks.readData(await find(project, ref))),
    readGather: ({ project, ref, shot }) =>
      reader.run(async (tasks) => tasks.readGather(await find(project, ref), shot)),
    readWavefield: ({ project, ref, frequency, shot }) =>
      reader.run(async (tasks) => tasks.readWavefield(await find(project, ref), frequency, shot)),
    exportData: ({ project, ref, path }) =>
      onOwnThread(async (tasks) => tasks.exportData(await find(project, ref), path)),
  };
}
