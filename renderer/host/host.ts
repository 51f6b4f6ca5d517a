// What differs between the desktop and a browser: the way to the solver, and the way to files.
import type { Choice, DesktopBridge, DesktopEvent, DesktopState } from '../../solver/contract/desktop.ts';
import { browserHost } from './browser.ts';
import { desktopHost } from './desktop.ts';

export interface Receiver {
  receive(bytes: Uint8Array): void;
  /** Without a reason, the solver cannot be reached at all. */
  lost(reason: string | undefined): void;
}

export interface TakenFiles {
  readonly paths: readonly string[];
  /** Set where they are uploaded copies, which this removes. */
  readonly discard?: () => Promise<unknown>;
}

export interface Host {
  /** Resolves to the function that sends. */
  connect(receiver: Receiver): Promise<(bytes: Uint8Array) => void>;
  choose(choice: Exclude<Choice, { kind: 'save' }>): Promise<readonly string[] | readonly File[]>;
  /** Makes dropped files readable by the solver. */
  take(files: readonly File[]): Promise<TakenFiles>;
  /** Has the solver `write` a file for the user. Resolves to where it went, or to nothing if that was cancelled. */
  save(title: string, name: string, write: (path: string) => Promise<void>): Promise<string | undefined>;
  onEvent(listener: (event: DesktopEvent) => void): void;
  setState(state: DesktopState): void;
}

const { fathom } = window as { fathom?: DesktopBridge };
export const host: Host = fathom ? desktopHost(fathom) : browserHost();
