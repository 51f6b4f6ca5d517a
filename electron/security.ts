// The window shows the app's own files, and can reach nothing else.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { IpcMainEvent, IpcMainInvokeEvent, WebContents } from 'electron';
import { pageFile, pageHeaders } from '../solver/contract/page.ts';
import type { ElectronApi } from './api.ts';

const SCHEME = 'fathom';
export const APP_URL = `${SCHEME}://app/`;

/** Before the app is ready. */
export function restrictApp({ app, protocol }: ElectronApi): void {
  app.enableSandbox();
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
  app.on('web-contents-created', (_, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-frame-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
  });
}

export function restrictSession({ protocol, session: { defaultSession } }: ElectronApi, pages: string): void {
  protocol.handle(SCHEME, async ({ url }) => {
    const page = url.startsWith(APP_URL) ? pageFile(new URL(url).pathname.slice(1)) : undefined;
    const contents = page && (await readFile(join(pages, page.file)).catch(() => undefined));
    if (!contents) return new Response(null, { status: 404 });
    return new Response(new Uint8Array(contents), { headers: { ...pageHeaders("'none'"), 'Content-Type': page.type } });
  });
  defaultSession.webRequest.onBeforeRequest(({ url }, answer) =>
    answer({ cancel: !url.startsWith(APP_URL) && !url.startsWith('devtools://') }),
  );
  defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  defaultSession.setPermissionCheckHandler(() => false);
  // It would fetch its dictionaries.
  defaultSession.setSpellCheckerEnabled(false);
  defaultSession.setSpellCheckerLanguages([]);
}

/** Whether a message is from the app's own page, in the top frame of its window. */
export function isFromApp(
  { sender, senderFrame }: IpcMainEvent | IpcMainInvokeEvent,
  contents: WebContents | undefined,
): boolean {
  return sender === contents && senderFrame === sender.mainFrame && senderFrame.url.startsWith(APP_URL);
}
