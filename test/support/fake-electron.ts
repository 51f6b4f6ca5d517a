// Stands in for Electron where it cannot run. It records what the shell asks for; its ports are real MessageChannels,
// and its utility process is the real solver script, on a thread.
import { EventEmitter } from 'node:events';
import { MessageChannel, Worker } from 'node:worker_threads';

/** Gives the thread Electron's `process.parentPort`, whose events wrap the data, and then loads the script. */
const UTILITY_PROCESS = `
const { parentPort, workerData } = require('node:worker_threads');
const asMain = (port) => ({
  on: (name, listener) => port.on(name, (data) => listener({ data })),
  ...Object.fromEntries(['postMessage', 'start', 'close'].map((name) => [name, port[name].bind(port)])),
});
process.parentPort = { on: (_, listener) => parentPort.on('message', ({ data, ports }) => listener({ data, ports: ports.map(asMain) })) };
import(require('node:url').pathToFileURL(workerData));`;

export function fakeElectron({ home, isFirst = true }) {
  const seen = { windows: [], children: [], dialogs: [], calls: {} };
  const recording = (...names) =>
    Object.fromEntries(names.map((name) => [name, (...args) => (seen.calls[name] = args)]));
  const { promise: ready, resolve } = Promise.withResolvers();
  let isReady = false;
  const app = Object.assign(new EventEmitter(), recording('quit', 'exit', 'enableSandbox'), {
    requestSingleInstanceLock: () => isFirst,
    whenReady: () => ready,
    isReady: () => isReady,
  });

  class BrowserWindow extends EventEmitter {
    constructor(options) {
      super();
      if (!isReady) throw new Error('A window cannot be made before the app is ready.');
      const [sent, ports] = [[], []];
      Object.assign(this, recording('show', 'focus', 'restore', 'reload'), {
        options,
        sent,
        ports,
        isMinimized: () => true,
      });
      this.webContents = Object.assign(new EventEmitter(), recording('setWindowOpenHandler'), {
        mainFrame: { url: '' },
        send: (_, event) => (sent.push(event), this.emit('sent', event)),
        postMessage: (_channel, _message, [port]) => (ports.push(port), this.emit('port', port)),
      });
      seen.windows.push(this);
      app.emit('web-contents-created', {}, this.webContents);
    }

    async loadURL(url) {
      this.webContents.emit('did-start-loading');
      this.webContents.mainFrame.url = url;
    }
  }

  const answering = (answer) => async (_, options) => (seen.dialogs.push(options), answer(options));
  const electron = {
    app,
    BrowserWindow,
    MessageChannelMain: MessageChannel,
    nativeTheme: {},
    ipcMain: Object.assign(new EventEmitter(), { handle: (_, handler) => (seen.invoke = handler) }),
    Menu: { buildFromTemplate: (template) => template, setApplicationMenu: (menu) => (seen.menu = menu) },
    protocol: recording('registerSchemesAsPrivileged', 'handle'),
    session: {
      defaultSession: {
        ...recording(
          'setPermissionRequestHandler',
          'setPermissionCheckHandler',
          'setSpellCheckerEnabled',
          'setSpellCheckerLanguages',
        ),
        webRequest: recording('onBeforeRequest'),
      },
    },
    dialog: {
      showOpenDialog: answering(() => ({ canceled: !seen.picked, filePaths: seen.picked ?? [] })),
      showSaveDialog: answering(() => ({ canceled: !seen.picked, filePath: seen.picked?.[0] ?? '' })),
      showMessageBox: answering(() => ({ response: 0 })),
    },
    utilityProcess: {
      fork(script) {
        const thread = new Worker(UTILITY_PROCESS, {
          eval: true,
          workerData: script,
          env: { ...process.env, FATHOM_HOME: home },
          execArgv: [],
        });
        const child = Object.assign(new EventEmitter(), {
          script,
          postMessage: (data, ports = []) => thread.postMessage({ data, ports }, ports),
          kill: () => thread.terminate(),
        });
        thread.on('exit', (code) => child.emit('exit', code));
        seen.children.push(child);
        return child;
      },
    },
  };

  /** The event of a message from the window's own page. */
  const fromPage = () => {
    const { webContents } = seen.windows.at(-1);
    return { sender: webContents, senderFrame: webContents.mainFrame };
  };
  return { electron, seen, fromPage, becomeReady: () => resolve((isReady = true)) };
}
