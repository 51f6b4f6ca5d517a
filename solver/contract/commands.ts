// What the user can ask for by a menu or by a key. Keys are written as Electron's accelerators.

export const COMMANDS = {
  newProject: { label: 'New project…', key: 'CmdOrCtrl+Alt+N' },
  openProject: { label: 'Open project…', key: 'CmdOrCtrl+O' },
  openBundle: { label: 'Open bundle…', key: 'CmdOrCtrl+B' },
  closeProject: { label: 'Close project', key: 'CmdOrCtrl+Alt+W' },
  import: { label: 'Import…', key: 'CmdOrCtrl+I' },
  export: { label: 'Export…', key: 'CmdOrCtrl+E' },
  savePicture: { label: 'Save view as PNG…', key: 'CmdOrCtrl+S' },
  rename: { label: 'Rename…', key: 'F2' },
  delete: { label: 'Delete', key: 'Delete' },
  undoDelete: { label: 'Undo delete', key: 'CmdOrCtrl+Z' },
  newRun: { label: 'Set up a run', key: 'CmdOrCtrl+J' },
  run: { label: 'Start or resume', key: 'CmdOrCtrl+Enter' },
  stop: { label: 'Stop', key: 'CmdOrCtrl+.' },
  compare: { label: 'Compare runs', key: 'CmdOrCtrl+K' },
  theme: { label: 'Switch light and dark', key: 'CmdOrCtrl+Shift+L' },
  shortcuts: { label: 'Keyboard shortcuts', key: 'F1' },
} as const;

export type CommandId = keyof typeof COMMANDS;
