// Renaming and deleting datasets and runs, and undoing any deletion.
import { useDialogs } from '../stores/dialogs.ts';
import { solver } from '../stores/link.ts';
import { useMessages } from '../stores/messages.ts';
import { useProject } from '../stores/project.ts';

interface Item {
  readonly id: string;
  readonly name: string;
}

/** The latest is last. */
export const undoable: (() => Promise<void>)[] = [];

export function offerUndo(name: string, restore: () => Promise<void>): void {
  const messages = useMessages();
  const undo = async (): Promise<void> => {
    undoable.splice(undoable.indexOf(undo), 1);
    messages.dismiss(message);
    await restore();
  };
  const message = messages.show({ tone: 'done', text: `“${name}” is deleted.`, action: { label: 'Undo', run: undo } });
  undoable.push(undo);
}

export async function renameItem({ id, name }: Item): Promise<void> {
  const wanted = await useDialogs().ask('name', { title: 'Rename', name });
  if (wanted !== undefined) await solver.renameItem({ project: useProject().folder, item: id, name: wanted });
}

export async function deleteItem({ id, name }: Item): Promise<void> {
  const { folder, workspace } = useProject();
  const which = { project: folder, item: id };
  await solver.setDeleted({ ...which, deleted: true });
  for (const { inputs } of Object.values(workspace.drafts))
    for (const [input, ref] of Object.entries(inputs)) if (Object.values(ref).includes(id)) delete inputs[input];
  offerUndo(name, () => solver.setDeleted({ ...which, deleted: false }));
}
