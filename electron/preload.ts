// Runs in the sandbox, isolated from the page, and gives it the few things that it needs of Electron.
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { CHANNELS, type DesktopBridge, type DesktopEvent } from '../solver/contract/desktop.ts';

ipcRenderer.on(CHANNELS.port, ({ ports }) => window.postMessage(CHANNELS.port, '*', ports));

contextBridge.exposeInMainWorld('fathom', {
  connect: () => ipcRenderer.send(CHANNELS.connect),
  onEvent: (listener) => void ipcRenderer.on(CHANNELS.event, (_, event: DesktopEvent) => listener(event)),
  choose: (choice) => ipcRenderer.invoke(CHANNELS.choose, choice) as Promise<string[]>,
  pathOf: (file) => webUtils.getPathForFile(file),
  setState: (state) => ipcRenderer.send(CHANNELS.state, state),
} satisfies DesktopBridge);
