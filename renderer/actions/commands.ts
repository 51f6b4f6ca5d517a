// What each command does just now, for the keyboard, the native menus and the buttons.
import { COMMANDS, type CommandId } from '../../solver/contract/commands.ts';
import { isPressed, isTyping, showKey } from '../lib/keys.ts';
import { currentPicture } from '../lib/pictures.ts';
import { useDialogs } from '../stores/dialogs.ts';
import { useHome } from '../stores/home.ts';
import { useProject } from '../stores/project.ts';
import { canResume, isActive, useRuns } from '../stores/runs.ts';
import { chooseBundle, chooseImport } from './imports.ts';
import { deleteItem, renameItem, undoable } from './items.ts';
import { chooseProject, closeProject, newProject } from './projects.ts';
import { compareRuns, resumeRun, setUpRun, startRun, stopRun } from './runs.ts';

/** Undefined for a command that does not apply. */
function actions(): Record<CommandId, (() => unknown) | undefined> {
  const [project, home, dialogs] = [useProject(), useHome(), useDialogs()];
  const { selection, selectedItem: item, selectedRun: run } = project;
  const inProject = (action: () => unknown): (() => unknown) | undefined => (project.folder ? action : undefined);
  const draft = selection?.kind === 'draft' ? project.workspace.drafts[selection.method] : undefined;
  const stoppable = run && isActive(run) ? run : useRuns().running;
  return {
    newProject,
    openProject: chooseProject,
    openBundle: chooseBundle,
    import: chooseImport,
    closeProject: inProject(closeProject),
    export: item && (() => dialogs.ask('export', {})),
    savePicture: currentPicture(),
    rename: item && (() => renameItem(item)),
    delete: item && (selection?.kind === 'run' || !run) ? () => deleteItem(item) : undefined,
    undoDelete: undoable.at(-1),
    newRun: inProject(() => setUpRun(run?.draft.method ?? home.methods[0].id)),
    run: draft ? () => startRun(draft) : run && canResume(run) ? () => resumeRun(run) : undefined,
    stop: stoppable && (() => stopRun(stoppable)),
    compare: inProject(compareRuns),
    theme: () => home.prefer({ theme: home.isDark ? 'light' : 'dark' }),
    shortcuts: () => dialogs.ask('shortcuts', {}),
  };
}

export function runCommand(id: CommandId): unknown {
  return useDialogs().open.length > 0 && id !== 'theme' ? undefined : actions()[id]?.();
}

/** For a button's tooltip. */
export function hintOf(id: CommandId): string {
  return `${COMMANDS[id].label.replace('…', '')} (${showKey(COMMANDS[id].key)})`;
}

export function onKey(event: KeyboardEvent): void {
  const id = (Object.keys(COMMANDS) as CommandId[]).find((candidate) => isPressed(COMMANDS[candidate].key, event));
  if (!id || (isTyping(event) && (id === 'delete' || id === 'undoDelete'))) return;
  event.preventDefault();
  if (!event.repeat) runCommand(id);
}
