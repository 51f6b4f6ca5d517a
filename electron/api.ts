import type * as electron from 'electron';

/** What the shell uses of Electron. It is handed in, so that the wiring can be tested where Electron cannot run. */
export type ElectronApi = Pick<
  typeof electron,
  | 'app'
  | 'BrowserWindow'
  | 'dialog'
  | 'ipcMain'
  | 'Menu'
  | 'MessageChannelMain'
  | 'nativeTheme'
  | 'protocol'
  | 'session'
  | 'utilityProcess'
>;
