// Between the window and Electron's main process.
import type { CommandId } from './commands.ts';

export const CHANNELS = {
  connect: 'fathom:connect',
  port: 'fathom:port',
  event: 'fathom:event',
  choose: 'fathom:choose',
  state: 'fathom:state',
} as const;

export type Choice =
  | { readonly kind: 'files' | 'bundle' | 'project' | 'folder'; readonly title: string }
  | { readonly kind: 'save'; readonly title: string; readonly name: string };

export type DesktopEvent =
  | { readonly kind: 'command'; readonly command: CommandId }
  | { readonly kind: 'open'; readonly what: 'project' | 'bundle'; readonly path: string }
  | { readonly kind: 'solver-lost'; readonly reason: string };

/** What the menus and the window's frame need to know. */
export interface DesktopState {
  readonly recent: readonly { readonly folder: string; readonly name: string }[];
  readonly theme: 'system' | 'light' | 'dark';
}

/** All that the preload script gives the page, as `window.fathom`. */
export interface DesktopBridge {
  /** Asks for a port to the solver. Ports cannot cross the bridge, so it comes as a window message, `CHANNELS.port`. */
  connect(): void;
  onEvent(listener: (event: DesktopEvent) => void): void;
  /** A native dialog. Empty if it is cancelled. */
  choose(choice: Choice): Promise<string[]>;
  /** Of a dropped file. Empty for one that is not on the disk. */
  pathOf(file: File): string;
  /** The first call also tells that the page is ready for files to open. */
  setState(state: DesktopState): void;
}

/** From a supervisor to the solver process. In Electron, "connect" comes with a port, which carries the rest. */
export type ToSolver =
  | { readonly kind: 'connect' | 'disconnect'; readonly client: number }
  | { readonly kind: 'message'; readonly client: number; readonly bytes: Uint8Array }
  | { readonly kind: 'stop' };
export type FromSolver = Extract<ToSolver, { readonly client: number }>;
