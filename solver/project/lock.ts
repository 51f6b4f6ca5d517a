// Keeps two processes from writing to one project, or to one folder of results.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { hostname, uptime } from 'node:os';
import { join } from 'node:path';
import * as z from 'zod';
import { InputError } from '../contract/errors.ts';
import { errorCode } from '../runtime/file-source.ts';
import { explainWrite } from './files.ts';

export const LOCK_FILE = '.lock';
const holderSchema = z.object({ pid: z.int().positive(), host: z.string(), since: z.number() });
type Holder = z.output<typeof holderSchema>;

function holderOf(path: string): Holder | undefined {
  try {
    return holderSchema.parse(JSON.parse(readFileSync(path, 'utf8')));
  } catch {
    return undefined;
  }
}

/** Of another machine's process nothing is known. After a reboot, an old id may be another program's. */
function isAlive({ pid, host, since }: Holder): boolean {
  if (host !== hostname()) return true;
  if (pid === process.pid || since < Date.now() - 1000 * uptime()) return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** Returns the function that releases it. The lock of a process that has died is taken over. */
export function lockFolder(folder: string, what: string = 'project'): () => void {
  const path = join(folder, LOCK_FILE);
  const holder = holderOf(path);
  if (holder && isAlive(holder))
    throw new InputError(
      `The ${what} in ${folder} is open in another Fathom (process ${holder.pid} on ${holder.host}).`,
      `Close it there. If that Fathom no longer runs, delete ${path}.`,
    );
  try {
    rmSync(path, { force: true });
    const own: Holder = { pid: process.pid, host: hostname(), since: Date.now() };
    writeFileSync(path, JSON.stringify(own), { flag: 'wx' });
  } catch (error) {
    throw explainWrite(path, error);
  }
  return () => rmSync(path, { force: true });
}
