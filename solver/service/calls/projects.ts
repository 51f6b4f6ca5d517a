// Calls on projects and their items.
import { existsSync } from 'node:fs';
import type { SolverApi } from '../../contract/protocol.ts';
import { freeName } from '../../contract/wording.ts';
import { freeFolder } from '../../project/home.ts';
import { Project, readManifest } from '../../project/project.ts';
import type { Workbench } from '../workbench.ts';

type ProjectCall = `${'create' | 'open' | 'close' | 'rename' | 'duplicate' | 'delete' | 'restore'}Project`;

/** A name that no recent project has. */
export async function freeProjectName({ home }: Workbench, name: string): Promise<string> {
  const { recent } = await home.read();
  return freeName(name.slice(0, 190), (candidate) =>
    recent.some((other) => other.name === candidate && existsSync(other.folder)),
  );
}

export async function createProject(workbench: Workbench, name: string, parent?: string): Promise<Project> {
  const folder = freeFolder(parent ?? workbench.home.folder, name);
  await Project.create(folder, name);
  const project = await workbench.project(folder);
  await workbench.home.remember(project.folder, name, false);
  return project;
}

export function projectCalls(
  workbench: Workbench,
): Pick<SolverApi, ProjectCall | 'saveWorkspace' | 'renameItem' | 'setDeleted'> {
  const { home, queue } = workbench;
  const leave = (folder: string): Promise<void> =>
    home.update((state) => (state.current = state.current === folder ? undefined : state.current));
  return {
    createProject: async ({ name, parent }) => (await createProject(workbench, name, parent)).folder,
    async openProject({ project: path }) {
      const project = await workbench.project(path);
      const workspace = await project.readWorkspace();
      // A project opens even where the list of recent ones cannot be written.
      await home.remember(project.folder, project.manifest.name, true).catch((error: unknown) => console.error(error));
      return { folder: project.folder, manifest: project.manifest, workspace };
    },
    async closeProject({ project: path }) {
      const project = await workbench.project(path);
      await leave(project.folder);
      if (!queue.has(project)) await workbench.release(project);
    },
    async renameProject({ project: path, name }) {
      const project = await workbench.project(path);
      await project.update((manifest) => (manifest.name = name));
      await home.remember(project.folder, name, false);
    },
    async duplicateProject({ project: path }) {
      const project = await workbench.project(path);
      const name = await freeProjectName(workbench, `${project.manifest.name} copy`);
      const folder = freeFolder(`${project.folder}/..`, name);
      await project.copyTo(folder, name);
      await home.remember(folder, name, false);
      return folder;
    },
    async deleteProject({ project: path }) {
      const project = await workbench.project(path);
      await workbench.release(project);
      await home.trash(project.folder);
      await leave(project.folder);
    },
    async restoreProject({ project: folder }) {
      await home.restore(folder);
      await home.remember(folder, (await readManifest(folder)).name, false);
    },
    saveWorkspace: async ({ project, workspace }) => (await workbench.project(project)).saveWorkspace(workspace),
    async renameItem({ project: path, item, name }) {
      const project = await workbench.project(path);
      await project.update((manifest) => (project.item(item, manifest).name = name));
    },
    async setDeleted({ project: path, item, deleted }) {
      const project = await workbench.project(path);
      if (deleted) await queue.halt('stopped', project, item);
      await project.update((manifest) => (project.item(item, manifest).deleted = deleted || undefined));
    },
  };
}
