import type { MenuItemConstructorOptions } from 'electron';
import { COMMANDS, type CommandId } from '../solver/contract/commands.ts';
import type { DesktopEvent, DesktopState } from '../solver/contract/desktop.ts';

type Item = MenuItemConstructorOptions;

const LINE: Item = { type: 'separator' };
/** These keys belong to a text field while one has the focus, so only the page may act on them. */
const PAGE_ONLY_KEYS: readonly CommandId[] = ['delete', 'undoDelete'];

export function menuTemplate(
  isMac: boolean,
  recent: DesktopState['recent'],
  tell: (event: DesktopEvent) => void,
): Item[] {
  // The page handles the keys, as it does in a browser. The menu only shows them.
  const commands = (...ids: CommandId[]): Item[] =>
    ids.map((command) => ({
      label: COMMANDS[command].label,
      accelerator: PAGE_ONLY_KEYS.includes(command) ? undefined : COMMANDS[command].key,
      registerAccelerator: false,
      click: () => tell({ kind: 'command', command }),
    }));
  const roles = (...names: Item['role'][]): Item[] => names.map((role) => ({ role }));
  const recentItems = recent.map(({ folder, name }) => ({
    label: name.replaceAll('&', '&&'),
    click: () => tell({ kind: 'open', what: 'project', path: folder }),
  }));
  return [
    ...(isMac ? roles('appMenu') : []),
    {
      label: '&File',
      submenu: [
        ...commands('newProject', 'openProject'),
        { label: 'Open recent', enabled: recent.length > 0, submenu: recentItems },
        ...[...commands('openBundle'), LINE, ...commands('import', 'export', 'savePicture'), LINE],
        ...[...commands('closeProject'), ...roles(isMac ? 'close' : 'quit')],
      ],
    },
    {
      label: '&Edit',
      submenu: [
        ...roles('undo', 'redo', 'cut', 'copy', 'paste', 'selectAll'),
        LINE,
        ...commands('rename', 'delete', 'undoDelete'),
      ],
    },
    { label: '&Run', submenu: commands('newRun', 'run', 'stop', 'compare') },
    {
      label: '&View',
      submenu: [...commands('theme'), LINE, ...roles('zoomIn', 'zoomOut', 'resetZoom', 'togglefullscreen')],
    },
    ...(isMac ? roles('windowMenu') : []),
    { label: '&Help', role: 'help', submenu: [...commands('shortcuts'), ...(isMac ? [] : roles('about'))] },
  ];
}
