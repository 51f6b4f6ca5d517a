import { CHANNELS, type DesktopBridge, type DesktopEvent } from '../../solver/contract/desktop.ts';
import { InputError } from '../../solver/contract/errors.ts';
import type { Host, Receiver } from './host.ts';

export function desktopHost(bridge: DesktopBridge): Host {
  let current: Receiver | undefined;
  let onPort: ((port: MessagePort) => void) | undefined;
  let listener: ((event: DesktopEvent) => void) | undefined;
  window.addEventListener('message', ({ source, data, ports }) => {
    if (source === window && data === CHANNELS.port) onPort?.(ports[0]);
  });
  bridge.onEvent((event) => (event.kind === 'solver-lost' ? current?.lost(event.reason) : listener?.(event)));
  return {
    connect: (receiver) =>
      new Promise((resolve) => {
        current = receiver;
        onPort = (port) => {
          port.onmessage = ({ data }: MessageEvent<Uint8Array>) => receiver.receive(data);
          resolve((bytes) => port.postMessage(bytes));
        };
        bridge.connect();
      }),
    choose: (choice) => bridge.choose(choice),
    take(files) {
      const paths = files.map((file) => bridge.pathOf(file));
      return paths.includes('')
        ? Promise.reject(new InputError('What was dropped is not a file on a disk.', 'Save it first.'))
        : Promise.resolve({ paths });
    },
    async save(title, name, write) {
      const path = (await bridge.choose({ kind: 'save', title, name })).at(0);
      if (path !== undefined) await write(path);
      return path;
    },
    onEvent: (wanted) => (listener = wanted),
    setState: (state) => bridge.setState(state),
  };
}
