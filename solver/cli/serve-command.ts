import { spawn } from 'node:child_process';
import { resolve } from 'node:path';
import { homeFolder } from '../project/home.ts';

function openInBrowser(url: string): void {
  const openers: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };
  spawn(openers[process.platform] ?? 'xdg-open', [url], { stdio: 'ignore', detached: true })
    .on('error', () => console.error('No browser could be started. Open the address yourself.'))
    .unref();
}

export async function serveCommand(flags: { port?: number; home?: string; open?: boolean }): Promise<void> {
  const { startServer } = await import('../service/web/server.ts');
  const home = flags.home === undefined ? homeFolder() : resolve(flags.home);
  const stopped = new Promise((stop) => process.on('SIGINT', stop).on('SIGTERM', stop));
  const onSolverStart = (pid: number | undefined): void => console.error(`The solver is process ${pid}.`);
  const server = await startServer({ port: flags.port ?? 0, home, onSolverStart });
  console.error(`New projects go to ${home}. Open this address, and keep it to yourself; Ctrl-C ends Fathom.`);
  console.log(server.url);
  if (flags.open) openInBrowser(server.url);
  await stopped;
  await server.close();
}
