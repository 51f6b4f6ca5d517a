// What the user does with whole projects.
import { host } from '../host/host.ts';
import { useDialogs } from '../stores/dialogs.ts';
import { useHome } from '../stores/home.ts';
import { solver } from '../stores/link.ts';
import { useMessages } from '../stores/messages.ts';
import { useProject } from '../stores/project.ts';
import { offerUndo } from './items.ts';

interface Named {
  readonly folder: string;
  readonly name: string;
}

export async function openProject(folder: string, run?: string): Promise<void> {
  const project = useProject();
  await project.open(folder);
  useMessages().dismissErrors();
  if (run) project.select({ kind: 'run', run });
  await useHome().refresh();
}

export async function chooseProject(): Promise<void> {
  const [folder] = await host.choose({ kind: 'project', title: 'Open project' });
  if (typeof folder === 'string') await openProject(folder);
}

/** Resolves to whether one was made. */
export async function newProject(): Promise<boolean> {
  const wanted = await useDialogs().ask('newProject', {});
  if (wanted) await openProject(await solver.createProject(wanted));
  return wanted !== undefined;
}

export async function runExample(method: string): Promise<void> {
  const { project, run } = await solver.createExample({ method });
  await openProject(project, run);
}

export async function closeProject(): Promise<void> {
  const project = useProject();
  const { folder } = project;
  await project.save();
  project.forget();
  await solver.closeProject({ project: folder });
  await useHome().refresh();
}

/** A call opens the project that it concerns, which another Fathom could then not. */
async function afterChange(folder: string): Promise<void> {
  if (folder !== useProject().folder) await solver.closeProject({ project: folder });
  await useHome().refresh();
}

export async function renameProject({ folder, name }: Named): Promise<void> {
  const wanted = await useDialogs().ask('name', { title: 'Rename project', name });
  if (wanted === undefined) return;
  await solver.renameProject({ project: folder, name: wanted });
  await afterChange(folder);
}

export async function duplicateProject({ folder, name }: Named): Promise<void> {
  const messages = useMessages();
  await useProject().save();
  const copy = await messages.during(`Copying “${name}”…`, solver.duplicateProject({ project: folder }));
  await afterChange(folder);
  messages.show({
    tone: 'done',
    text: `“${name}” is copied.`,
    detail: copy,
    action: { label: 'Open the copy', run: () => openProject(copy) },
  });
}

export async function deleteProject({ folder, name }: Named): Promise<void> {
  const [project, home] = [useProject(), useHome()];
  const wasOpen = project.folder === folder;
  await project.save();
  if (wasOpen) project.forget();
  await solver.deleteProject({ project: folder });
  await home.refresh();
  offerUndo(name, async () => {
    await solver.restoreProject({ project: folder });
    await (wasOpen ? openProject(folder) : home.refresh());
  });
}
